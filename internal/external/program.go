package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fiedler/fiedler/pkg/mac"
)

// grace is how long a program may take to exit, and its last words to arrive.
const grace = time.Second

// program is a running process, with all that it has started.
type program struct {
	command []string
	dir     string

	stdin, stdout *os.File
	stderr        tail
	kill          func() // ends the process group, once

	wanted   atomic.Int64 // the numbers in the reply that is awaited
	replying atomic.Bool  // that reply has begun
	replies  chan []byte
	exited   chan struct{} // closed after state is set
	state    *os.ProcessState

	// broken ends at the first thing that goes wrong, which is its cause.
	broken context.Context
	fail   context.CancelCauseFunc
}

func launch(command []string, dir string) (*program, error) {
	p := &program{command: command, dir: dir, replies: make(chan []byte, 1), exited: make(chan struct{})}
	p.broken, p.fail = context.WithCancelCause(context.Background())
	if err := p.start(); err != nil {
		return nil, fmt.Errorf("the program %q cannot be started: %w; check estimator.command, whose first word is the program alone", command[0], err)
	}
	context.AfterFunc(p.broken, func() {
		p.kill()
		_, _ = p.stdin.Close(), p.stdout.Close() // which ends a write or a read that is waiting
	})
	go p.listen()
	return p, nil
}

func (p *program) start() (err error) {
	name := p.command[0]
	if !filepath.IsAbs(name) && filepath.Base(name) != name {
		if name, err = filepath.Abs(filepath.Join(p.dir, name)); err != nil {
			return err
		}
	}
	cmd := exec.Command(name, p.command[1:]...)
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = p.dir, &p.stderr, grace/4
	// There is a program for each worker already. The user's own settings come later, and win.
	cmd.Env = append([]string{"OMP_NUM_THREADS=1"}, cmd.Environ()...)

	// Unlike those of exec.Cmd, these pipes stay open after Wait, so no last reply is lost.
	in, stdin, err := os.Pipe()
	if err != nil {
		return err
	}
	defer in.Close()
	stdout, out, err := os.Pipe()
	if err != nil {
		return errors.Join(err, stdin.Close())
	}
	defer out.Close()
	cmd.Stdin, cmd.Stdout = in, out
	kill, err := startGroup(cmd)
	if err != nil {
		return errors.Join(err, stdin.Close(), stdout.Close())
	}
	p.stdin, p.stdout, p.kill = stdin, stdout, sync.OnceFunc(kill)
	go func() {
		_ = cmd.Wait() // state says the same
		p.kill()
		p.state = cmd.ProcessState
		close(p.exited)
	}()
	return nil
}

// listen reads all the time, so that a program that prints cannot block while it is being written to.
func (p *program) listen() {
	r := bufio.NewReader(p.stdout)
	var reply []byte
	for {
		count, err := readCount(r)
		switch wanted := int(p.wanted.Swap(0)); {
		case errors.Is(err, io.EOF):
			err = fmt.Errorf("%s before it replied", p.ending())
		case err != nil:
		case wanted == 0:
			err = errors.New(`replied without being asked; reply to "read" only`)
		case count != wanted:
			err = fmt.Errorf("replied with %d numbers; %d are needed: the estimates of %d runs, and a vector of %d entries for each",
				count, wanted, mac.Lanes, wanted/mac.Lanes-1)
		default:
			reply = slices.Grow(reply[:0], 8*count)[:8*count]
			err = p.readNumbers(r, reply)
		}
		if err != nil {
			p.fail(err)
			return
		}
		p.replies <- reply
	}
}

func (p *program) readNumbers(r *bufio.Reader, reply []byte) error {
	p.replying.Store(true)
	defer p.replying.Store(false)
	if n, err := io.ReadFull(r, reply); err != nil {
		return fmt.Errorf("%s after %d of the %d bytes of its reply", p.ending(), n, len(reply))
	}
	if extra, _ := r.Peek(r.Buffered()); len(extra) > 0 { // the numbers may be shifted, so they must not be used
		return fmt.Errorf("wrote %.80q beyond the end of its reply; print to standard error instead", extra)
	}
	return nil
}

// ending says why the output has ended.
func (p *program) ending() string {
	select {
	case <-p.exited:
		return fmt.Sprintf("ended (%v)", p.state)
	case <-time.After(grace):
		return "closed its standard output"
	}
}

// exchange sends messages, and waits for a reply of that many numbers unless it is 0.
// The reply is valid until the next exchange.
func (p *program) exchange(messages []byte, numbers int, timeout time.Duration) ([]byte, error) {
	defer time.AfterFunc(timeout, func() { p.fail(p.late(timeout)) }).Stop()
	p.wanted.Store(int64(numbers))
	if _, err := p.stdin.Write(messages); err != nil {
		select {
		case <-p.broken.Done(): // listen knows better why
		case <-time.After(2 * grace):
			p.fail(errors.New("closed its standard input"))
		}
		return nil, p.failure()
	}
	if numbers == 0 {
		return nil, nil
	}
	select {
	case reply := <-p.replies:
		p.relay()
		return reply, nil
	case <-p.broken.Done():
		return nil, p.failure()
	}
}

func (p *program) late(timeout time.Duration) error {
	if p.replying.Load() {
		return fmt.Errorf("began a reply and had not finished it after %v; send as many numbers as its first line says, and flush", timeout)
	}
	return fmt.Errorf("did not answer within %v; flush each reply, or raise estimator.timeout if the program is only slow", timeout)
}

// failure waits until the broken program is gone, and explains.
func (p *program) failure() error {
	<-p.exited
	cause := context.Cause(p.broken)
	if errors.Is(cause, context.Canceled) {
		return cause
	}
	err := fmt.Errorf("the program `%s` %w", strings.Join(p.command, " "), cause)
	if text := p.stderr.take(); text != "" {
		return fmt.Errorf("%w\nIts standard error ends with:\n    %s", err, strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\n    "))
	}
	return err
}

// relay passes on what a working program has printed, such as NumPy's warnings.
func (p *program) relay() {
	if text := p.stderr.take(); text != "" {
		fmt.Fprint(os.Stderr, text)
	}
}

// stop ends the program. With patience, it may first exit by itself at the end of its input.
func (p *program) stop(patience time.Duration) {
	if patience > 0 {
		_ = p.stdin.Close()
		select {
		case <-p.exited:
		case <-time.After(patience):
		}
	}
	p.fail(context.Canceled)
	<-p.exited
}
