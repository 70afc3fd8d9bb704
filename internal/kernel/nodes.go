package kernel

import "math"

// The loops in this file are the local arithmetic of the distributed methods. The
// assembly depends on the order of the fields, each of which has a Vec for each node.

// Diffusion is the state of the nodes during an epoch.
type Diffusion struct {
	X, LX           []Vec
	Epsilon, Growth []Vec
	Form, Square    []Vec // the sums of x·Lx and x²
}

// Step adds to the sums, and sets x to (x − ε·Lx)·growth.
func (d *Diffusion) Step() {
	needLength(len(d.X), d.LX, d.Epsilon, d.Growth, d.Form, d.Square)
	diffuse(d)
}

func diffuseGo(d *Diffusion) {
	for i := range d.X {
		x, lx, form, square := &d.X[i], &d.LX[i], &d.Form[i], &d.Square[i]
		epsilon, growth := &d.Epsilon[i], &d.Growth[i]
		for lane, v := range x {
			form[lane] += float64(v * lx[lane])
			square[lane] += float64(v * v)
			x[lane] = (v - float64(epsilon[lane]*lx[lane])) * growth[lane]
		}
	}
}

// Average takes one consensus round, x ← x − lx/(degree + 1).
func Average(x, lx, degree []Vec) {
	needLength(len(x), lx, degree)
	average(x, lx, degree)
}

func averageGo(x, lx, degree []Vec) {
	for i := range x {
		for lane, lv := range &lx[i] {
			x[i][lane] -= lv / (degree[i][lane] + 1)
		}
	}
}

// Quotients is the state of the nodes in the paper's Table 2.
type Quotients struct {
	X, LX, Mean []Vec
	XB, XX, BB  []Vec // the terms of (21) and (23), then each node's average of them
	Z           []Vec
}

// Terms sets XB, XX and BB, and leaves b₂ in X.
func (q *Quotients) Terms(epsilonBar, epsilon float64) {
	needLength(len(q.X), q.LX, q.Mean, q.XB, q.XX, q.BB)
	terms(q, epsilonBar, epsilon)
}

func termsGo(q *Quotients, epsilonBar, epsilon float64) {
	for i := range q.X {
		x, lx, mean := &q.X[i], &q.LX[i], &q.Mean[i]
		xb, xx, bb := &q.XB[i], &q.XX[i], &q.BB[i]
		for lane, v := range x {
			b := v - float64(epsilonBar*lx[lane]) - mean[lane] // (19)
			b2 := v - float64(epsilon*lx[lane]) - mean[lane]   // (20)
			xb[lane], xx[lane], bb[lane], x[lane] = v*b, v*v, b2*b2, b2
		}
	}
}

// Update moves Z and normalizes X, with scale = 1/ε̄. It returns the lanes in which
// some z changed by more than the fraction delta, and those in which some BB is 0.
func (q *Quotients) Update(alpha, scale, delta float64) (moving, vanished uint8) {
	needLength(len(q.X), q.XB, q.XX, q.BB, q.Z)
	return update(q, alpha, scale, delta)
}

func updateGo(q *Quotients, alpha, scale, delta float64) (moving, vanished uint8) {
	for i := range q.X {
		x, z := &q.X[i], &q.Z[i]
		xb, xx, bb := &q.XB[i], &q.XX[i], &q.BB[i]
		for lane := range Lanes {
			change := float64(alpha * (float64((1-xb[lane]/xx[lane])*scale) - z[lane])) // (11), (12), (21)
			if !(math.Abs(change) <= delta*math.Abs(z[lane])) {
				moving |= 1 << lane
			}
			if xx[lane] != 0 { // else the node has heard nobody, and has no quotient
				z[lane] += change
			}
			// (22), (23). A step above 1/degree can leave a node's average of
			// squares negative when consensus ends early.
			x[lane] /= math.Sqrt(math.Abs(bb[lane]))
			if bb[lane] == 0 {
				vanished |= 1 << lane
			}
		}
	}
	return moving, vanished
}

// needLength does the check of bounds that the assembly leaves out.
func needLength(n int, others ...[]Vec) {
	for _, s := range others {
		_ = s[n-1]
	}
}
