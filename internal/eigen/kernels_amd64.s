//go:build !purego

// The AVX twins of kernels.go. A quad has 32 bytes, and nothing is fused.

#include "go_asm.h"
#include "textflag.h"

// ADD_SCALED adds to sum the quad q times the number at f.
#define ADD_SCALED(f, q, sum) \
	VBROADCASTSD f, Y14;        \
	VMULPD       q, Y14, Y14;   \
	VADDPD       Y14, sum, sum

// OPEN_ROWS points R8, R9 and R10 at the start, to and value of the rows at AX.
#define OPEN_ROWS \
	MOVQ rows_start(AX), R8;  \
	MOVQ rows_to(AX), R9;     \
	MOVQ rows_value(AX), R10

// ROW sets AX and DX to the first entry and the end of row BX, and compares them.
#define ROW \
	MOVQ (R8)(BX*8), AX;   \
	MOVQ 8(R8)(BX*8), DX;  \
	CMPQ AX, DX

// OFFSET loads a node's number, and turns it into the offset of its quad.
#define OFFSET(node, register) \
	MOVL node, register;  \
	SHLQ $5, register

// func gramAVX(x, y panel, t *tile)
TEXT ·gramAVX(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	JMP    next

node:
	VMOVUPD (DI), Y4
	ADD_SCALED(0(SI), Y4, Y0)
	ADD_SCALED(8(SI), Y4, Y1)
	ADD_SCALED(16(SI), Y4, Y2)
	ADD_SCALED(24(SI), Y4, Y3)
	ADDQ    $32, SI
	ADDQ    $32, DI

next:
	DECQ    CX
	JGE     node
	MOVQ    t+48(FP), AX
	VMOVUPD Y0, 0(AX)
	VMOVUPD Y1, 32(AX)
	VMOVUPD Y2, 64(AX)
	VMOVUPD Y3, 96(AX)
	VZEROUPPER
	RET

// func addProductAVX(out, x panel, t *tile)
TEXT ·addProductAVX(SB), NOSPLIT, $0-56
	MOVQ    out_base+0(FP), DI
	MOVQ    x_base+24(FP), SI
	MOVQ    x_len+32(FP), CX
	MOVQ    t+48(FP), AX
	VMOVUPD 0(AX), Y0
	VMOVUPD 32(AX), Y1
	VMOVUPD 64(AX), Y2
	VMOVUPD 96(AX), Y3
	JMP     next

node:
	VMOVUPD (DI), Y4
	ADD_SCALED(0(SI), Y0, Y4)
	ADD_SCALED(8(SI), Y1, Y4)
	ADD_SCALED(16(SI), Y2, Y4)
	ADD_SCALED(24(SI), Y3, Y4)
	VMOVUPD Y4, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI

next:
	DECQ CX
	JGE  node
	VZEROUPPER
	RET

// ADD_LINKS adds to Y1 each weight of row BX times the difference that the
// instruction leaves in Y2. R13 is 1 if the weights are equal, and the first is in Y3.
#define ADD_LINKS(DIFFERENCE) \
	ROW;                            \
	JGE    done;                    \
	TESTQ  R13, R13;                \
	JNE    equal;                   \
weighted:                           \
	OFFSET((R9)(AX*4), R11);        \
	DIFFERENCE;                     \
	ADD_SCALED((R10)(AX*8), Y2, Y1); \
	INCQ   AX;                      \
	CMPQ   AX, DX;                  \
	JLT    weighted;                \
	JMP    done;                    \
	PCALIGN $32;                    \
equal:                              \
	OFFSET((R9)(AX*4), R11);        \
	DIFFERENCE;                     \
	VMULPD Y2, Y3, Y2;              \
	VADDPD Y2, Y1, Y1;              \
	INCQ   AX;                      \
	CMPQ   AX, DX;                  \
	JLT    equal;                   \
done:

// OPEN_LINKS is OPEN_ROWS that also sets R13 and Y3.
#define OPEN_LINKS \
	OPEN_ROWS;                    \
	MOVBQZX rows_equal(AX), R13;  \
	TESTQ   R13, R13;             \
	JEQ     2(PC);                \
	VBROADCASTSD (R10), Y3

#define OUTWARD VSUBPD (SI)(R11*1), Y0, Y2
#define INWARD VMOVUPD (SI)(R11*1), Y2; VSUBPD Y0, Y2, Y2

// func flowsAVX(out, x panel, r *rows, from, to int)
TEXT ·flowsAVX(SB), NOSPLIT, $0-72
	MOVQ out_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ r+48(FP), AX
	OPEN_LINKS
	MOVQ from+56(FP), BX
	MOVQ BX, R12
	SHLQ $5, R12
	JMP  next

row:
	VMOVUPD (SI)(R12*1), Y0
	VXORPD  Y1, Y1, Y1
	ADD_LINKS(OUTWARD)
	VMOVUPD Y1, (DI)(R12*1)
	ADDQ    $32, R12
	INCQ    BX

next:
	CMPQ BX, to+64(FP)
	JLT  row
	VZEROUPPER
	RET

// func relaxAVX(p *polynomial, b panel, r *rows, s *stride, from, to int, mean *quad)
TEXT ·relaxAVX(SB), NOSPLIT, $0-72
	MOVQ         s+40(FP), AX
	VMOVUPD      stride_mean(AX), Y4
	VBROADCASTSD stride_keep(AX), Y5
	VBROADCASTSD stride_undo(AX), Y6
	VBROADCASTSD stride_push(AX), Y7
	VBROADCASTSD stride_shift(AX), Y8
	VXORPD       Y9, Y9, Y9
	MOVQ         p+0(FP), CX
	MOVQ         polynomial_now(CX), SI
	MOVQ         polynomial_before(CX), DI
	MOVQ         r+32(FP), AX
	OPEN_LINKS
	MOVQ         from+48(FP), BX
	MOVQ         BX, R12
	SHLQ         $5, R12
	JMP          next

row:
	MOVQ         polynomial_mass(CX), AX
	VBROADCASTSD (AX)(BX*8), Y10
	VMOVUPD      (SI)(R12*1), Y0
	VSUBPD       Y4, Y0, Y1
	VMULPD       Y8, Y10, Y2
	VMULPD       Y2, Y1, Y1
	MOVQ         b_base+8(FP), AX
	VADDPD       (AX)(R12*1), Y1, Y1
	ADD_LINKS(INWARD)
	MOVQ         polynomial_inverse(CX), AX
	VBROADCASTSD (AX)(BX*8), Y2
	VMULPD       Y7, Y2, Y2
	VMULPD       Y2, Y1, Y1
	VMULPD       Y5, Y0, Y0
	VMULPD       (DI)(R12*1), Y6, Y2
	VADDPD       Y2, Y0, Y0
	VADDPD       Y1, Y0, Y0
	VMOVUPD      Y0, (DI)(R12*1)
	VMULPD       Y10, Y0, Y0
	VADDPD       Y0, Y9, Y9
	ADDQ         $32, R12
	INCQ         BX

next:
	CMPQ    BX, to+56(FP)
	JLT     row
	MOVQ    mean+64(FP), AX
	VMOVUPD Y9, (AX)
	VZEROUPPER
	RET

// func spreadAVX(x panel, nodes []int32, r *rows)
TEXT ·spreadAVX(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), SI
	MOVQ nodes_base+24(FP), DI
	MOVQ nodes_len+32(FP), CX
	MOVQ r+48(FP), AX
	OPEN_ROWS
	MOVQ $-1, BX
	JMP  next

row:
	OFFSET((DI)(BX*4), R12)
	VMOVUPD (SI)(R12*1), Y0
	ROW
	JGE     next

entry:
	OFFSET((R9)(AX*4), R11)
	VMOVUPD (SI)(R11*1), Y1
	ADD_SCALED((R10)(AX*8), Y0, Y1)
	VMOVUPD Y1, (SI)(R11*1)
	INCQ    AX
	CMPQ    AX, DX
	JLT     entry

next:
	INCQ BX
	CMPQ BX, CX
	JLT  row
	VZEROUPPER
	RET

// func collectAVX(x panel, nodes []int32, factors []float64, r *rows)
TEXT ·collectAVX(SB), NOSPLIT, $0-80
	MOVQ x_base+0(FP), SI
	MOVQ nodes_base+24(FP), DI
	MOVQ nodes_len+32(FP), BX
	MOVQ factors_base+48(FP), CX
	MOVQ r+72(FP), AX
	OPEN_ROWS
	JMP  next

row:
	OFFSET((DI)(BX*4), R12)
	VBROADCASTSD (CX)(BX*8), Y0
	VMULPD       (SI)(R12*1), Y0, Y0
	ROW

	// The CPU does not foresee rows that fall while their entries rise.
	PREFETCHT0 -512(R9)(AX*4)
	PREFETCHT0 -1024(R10)(AX*8)
	PREFETCHT0 -1088(R10)(AX*8)
	PREFETCHT0 -1152(R10)(AX*8)
	JGE          store

entry:
	OFFSET((R9)(AX*4), R11)
	ADD_SCALED((R10)(AX*8), (SI)(R11*1), Y0)
	INCQ AX
	CMPQ AX, DX
	JLT  entry

store:
	VMOVUPD Y0, (SI)(R12*1)

next:
	DECQ BX
	JGE  row
	VZEROUPPER
	RET
