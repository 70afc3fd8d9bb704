package external

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"
)

// The test binary is also the user's program, when its first argument is this.
const asProgram = "as-program"

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == asProgram {
		serve(os.Args[2])
		return
	}
	code := m.Run()
	Shutdown()
	os.Exit(code)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

type header struct {
	Type                                         string
	Runs, Nodes, Links, Directions, First, Steps int
	Warm                                         bool
	Params                                       struct{ Epsilon, Alpha, Bar float64 }
}

// table1 is the paper's Table 1 with ε[k] = Epsilon/(k+1), written from docs/protocol.md.
type table1 struct {
	start, links header
	x, z, weight []float64
	ends         []int32
}

func receive[T any](in *bufio.Reader, count int) []T {
	values := make([]T, count)
	if binary.Read(in, binary.LittleEndian, values) != nil {
		os.Exit(9)
	}
	return values
}

func serve(behaviour string) {
	if behaviour == "sleep" {
		time.Sleep(time.Minute)
		return
	}
	log := must(os.OpenFile("pids", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600))
	child := exec.Command(os.Args[0], asProgram, "sleep")
	child.Stdout, child.Stderr = os.Stdout, os.Stderr
	if child.Start() == nil {
		fmt.Fprintln(log, os.Getpid(), child.Process.Pid)
	}
	var t table1
	for in := bufio.NewReader(os.Stdin); ; {
		line, err := in.ReadBytes('\n')
		var h header
		if err != nil || json.Unmarshal(line, &h) != nil {
			return
		}
		if misbehave(behaviour, h.Type, t.start.Runs*(1+t.start.Nodes)) {
			continue
		}
		t.handle(h, in)
	}
}

func (t *table1) handle(h header, in *bufio.Reader) {
	switch h.Type {
	case "start":
		t.start, t.x = h, receive[float64](in, h.Runs*h.Nodes)
		y := receive[float64](in, h.Runs)
		t.z = receive[float64](in, h.Runs)
		for run := 0; run < h.Runs && !h.Warm; run++ {
			t.z[run] = (1 - y[run]) / h.Params.Bar
		}
	case "links":
		t.links, t.ends, t.weight = h, receive[int32](in, 2*h.Links), receive[float64](in, h.Links)
	case "steps":
		for k := range h.Steps {
			masks := receive[byte](in, t.links.Links*t.links.Directions)
			for run := range t.z {
				t.step(h.First+k, run, masks)
			}
		}
	case "read":
		reply := fmt.Appendf(nil, "fiedler 1 %d\n", len(t.z)+len(t.x))
		must(os.Stdout.Write(must(binary.Append(must(binary.Append(reply, binary.LittleEndian, t.z)), binary.LittleEndian, t.x))))
	}
}

func (t *table1) step(k, run int, masks []byte) {
	n, directions, p := t.start.Nodes, t.links.Directions, t.start.Params
	x, lx := t.x[run*n:][:n], make([]float64, n)
	for l, weight := range t.weight {
		i, j := t.ends[2*l], t.ends[2*l+1]
		lx[j] += float64(masks[l*directions]>>run&1) * weight * (x[j] - x[i])
		lx[i] += float64(masks[(l+1)*directions-1]>>run&1) * weight * (x[i] - x[j])
	}
	var form, square, sum float64
	for i, v := range x {
		form, square, sum = form+v*lx[i], square+v*v, sum+v
	}
	mean := sum / float64(n)
	t.z[run] += p.Alpha * ((form+sum*mean/p.Bar)/square - t.z[run])
	for i, v := range x {
		x[i] = (v - p.Epsilon/float64(k+1)*lx[i] - mean) / math.Sqrt(square)
	}
}

// misbehave reports whether it has dealt with the message.
func misbehave(behaviour, message string, numbers int) bool {
	reply := func(claimed, sent int) {
		fmt.Print("fiedler 1 " + strconv.Itoa(claimed) + "\n" + string(make([]byte, 8*sent)))
	}
	actions := map[string]func(){
		"crash steps":   func() { os.Exit(3) },
		"quit read":     func() { os.Exit(0) },
		"hang read":     func() { time.Sleep(time.Minute) },
		"deaf steps":    func() { time.Sleep(time.Minute) },
		"print read":    func() { fmt.Println("step 5 of 100") },
		"flood steps":   func() { fmt.Print(string(make([]byte, 1<<20))) },
		"eager steps":   func() { reply(numbers, numbers); time.Sleep(time.Minute) },
		"few read":      func() { reply(numbers-8, numbers-8) },
		"short read":    func() { reply(numbers, numbers-1) },
		"cut read":      func() { reply(numbers, 2); os.Exit(0) },
		"long read":     func() { reply(numbers, numbers+1) },
		"version read":  func() { fmt.Println("fiedler 2", numbers) },
		"negative read": func() { reply(-1, 0) },
	}
	action := actions[behaviour+" "+message]
	if action != nil {
		fmt.Fprintln(os.Stderr, "my last words")
		action()
	}
	return action != nil
}
