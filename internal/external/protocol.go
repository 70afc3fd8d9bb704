package external

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// version is that of the protocol. New fields in a header do not change it.
const version = 1

const readMessage = `{"type":"read"}` + "\n"

func appendStart(out []byte, from spi.Origin, params string) []byte {
	// The paper's methods take y[0] from the same numbers.
	var y, z [mac.Lanes]float64
	for lane := range y {
		y[lane] = kernel.Uniform(from.Random.Uint64())
	}
	if from.Z != nil {
		z = *from.Z
	}
	seed := uint32(from.Random.Uint64()) // small enough for any language's generator
	out = fmt.Appendf(out, `{"type":"start","protocol":%d,"runs":%d,"nodes":%d,"warm":%t,"seed":%d,"params":%s}`+"\n",
		version, mac.Lanes, len(from.X), from.Z != nil, seed, params)
	for lane := range mac.Lanes {
		for i := range from.X {
			out = appendNumber(out, from.X[i][lane])
		}
	}
	for _, v := range slices.Concat(y[:], z[:]) {
		out = appendNumber(out, v)
	}
	return out
}

func appendNumber(out []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(out, math.Float64bits(v))
}

func appendLinks(out []byte, draw *mac.Draw) []byte {
	out = fmt.Appendf(out, `{"type":"links","links":%d,"directions":%d}`+"\n", draw.Links(), (*drawn.Links)(draw).SlotsPerLink())
	for link := range draw.Links() {
		i, j, _ := draw.Link(link)
		out = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(out, uint32(i)), uint32(j))
	}
	for link := range draw.Links() {
		_, _, weight := draw.Link(link)
		out = appendNumber(out, weight)
	}
	return out
}

func appendSteps(out []byte, first, steps int, masks []byte) []byte {
	return append(fmt.Appendf(out, `{"type":"steps","first":%d,"steps":%d}`+"\n", first, steps), masks...)
}

// readCount reads the line that begins a reply, and returns how many numbers follow.
// The error is [io.EOF] if the output has ended before it.
func readCount(r *bufio.Reader) (int, error) {
	line, err := r.ReadSlice('\n')
	if len(line) == 0 {
		return 0, io.EOF
	}
	if words := strings.Fields(string(line)); err == nil && len(words) == 3 && words[0] == "fiedler" {
		spoken, versionErr := strconv.Atoi(words[1])
		count, countErr := strconv.Atoi(words[2])
		switch {
		case errors.Join(versionErr, countErr) != nil:
		case spoken != version:
			return 0, fmt.Errorf("speaks version %d of the protocol, and this runexp version %d; see `runexp new python`", spoken, version)
		default:
			return count, nil
		}
	}
	return 0, fmt.Errorf("wrote %.80q to its standard output, which is for replies only; print to standard error instead",
		strings.TrimRight(string(line), "\r\n"))
}

func decodeReply(reply []byte, z *[mac.Lanes]float64, x [][mac.Lanes]float64) {
	number := func(i int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(reply[8*i:])) }
	for lane := range z {
		z[lane] = number(lane)
		for i := range x {
			x[i][lane] = number(mac.Lanes + lane*len(x) + i)
		}
	}
}
