// Package program runs a user's program as an objective.
//
// The program is started once. It reads one point a line, as numbers separated by spaces, and answers each with a line
// that holds one number. It should end when its input does.
package program

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"time"

	"fpsolve/internal/check"
)

// DefaultTimeout is how long a program may take over one answer unless the user says otherwise.
const DefaultTimeout = 30 * time.Second

const (
	grace      = 300 * time.Millisecond // for a program that has failed or is interrupted to end of its own accord
	lastCall   = 5 * time.Second        // for it to end once it is asked to
	settleTime = 30 * time.Millisecond  // for a second line in answer to the first point to show itself
)

// Program is a running objective. Calls from several goroutines take turns.
type Program struct {
	ctx     context.Context
	timeout time.Duration
	command *exec.Cmd
	family  *family
	input   io.WriteCloser
	output  *os.File

	lines   chan string   // closed at the end of the output
	readErr error         // set before lines is closed
	exited  chan struct{} // closed once the process has ended
	closed  chan struct{} // closed once its lines are of no more use

	mutex    sync.Mutex // guards what follows
	request  []byte
	answered int
	err      error // the first failure, which is final
}

// Start starts a command line, through the shell if it needs one. Its standard error goes to stderr.
// A timeout of 0 waits for ever; the end of ctx ends any wait. A command that cannot start is a *check.Error.
func Start(ctx context.Context, commandLine string, timeout time.Duration, stderr io.Writer) (*Program, error) {
	if strings.TrimSpace(commandLine) == "" {
		return nil, &check.Error{Name: "program", Want: "is empty; it must be a command line"}
	}
	if timeout < 0 {
		return nil, &check.Error{Name: "program-timeout", Value: timeout, Want: "must not be negative"}
	}
	p := &Program{
		ctx: ctx, timeout: timeout, command: commandFor(commandLine),
		lines: make(chan string, 1024), exited: make(chan struct{}), closed: make(chan struct{}),
	}
	if err := p.start(stderr); err != nil {
		return nil, &check.Error{Name: "program", Value: strconv.Quote(commandLine), Want: "cannot be started: " + err.Error()}
	}
	go p.readLines()
	go func() {
		_ = p.command.Wait() // the outcome is in ProcessState
		close(p.exited)
	}()
	return p, nil
}

func commandFor(line string) *exec.Cmd {
	if info, err := os.Stat(line); err == nil && !info.IsDir() && strings.ContainsAny(line, `/\`) {
		return exec.Command(line) // a path, perhaps with spaces
	}
	if words := strings.Fields(line); !strings.ContainsAny(line, "|&;<>()$`\\\"'*?[#~=%\n") {
		return exec.Command(words[0], words[1:]...)
	}
	return throughShell(line)
}

// start does not use StdoutPipe, which Wait would close before the last answers are read.
func (p *Program) start(stderr io.Writer) error {
	output, childOutput, err := os.Pipe()
	if err != nil {
		return err
	}
	defer childOutput.Close()
	p.output, p.command.Stdout, p.command.Stderr, p.command.WaitDelay = output, childOutput, stderr, grace
	if p.input, err = p.command.StdinPipe(); err == nil {
		p.family, err = startFamily(p.command)
	}
	if err != nil {
		output.Close()
	}
	return err
}

func (p *Program) readLines() {
	defer close(p.lines)
	scanner := bufio.NewScanner(p.output)
	for scanner.Scan() {
		if line := strings.TrimSpace(scanner.Text()); line != "" {
			select {
			case p.lines <- line:
			case <-p.closed: // read on, so that a last message does not block the program
			}
		}
	}
	p.readErr = scanner.Err()
}

// Close ends the program's input, and gives it as long to finish as to answer; after a failure or an interruption,
// only a moment. It then ends the program and whatever that has started. The error says that it had to cut short a
// program that had done nothing wrong. Close must be called once, after the last Evaluate.
func (p *Program) Close() error {
	p.input.Close()
	close(p.closed)
	var err error
	if p.err == nil {
		if _, _, waited := receive(p.ctx, p.exited, p.timeout); errors.Is(waited, errLate) {
			err = fmt.Errorf("the program was stopped, as it had not ended %v after its input did; --program-timeout sets that time", p.timeout)
		}
	}
	if !p.endsWithin(grace) {
		p.family.terminate()
		p.endsWithin(lastCall)
	}
	p.family.kill()
	_ = p.command.Process.Kill() // it may have left its family, and is usually gone
	<-p.exited
	p.output.Close()
	return err
}

func (p *Program) endsWithin(limit time.Duration) bool {
	_, _, err := receive(context.Background(), p.exited, limit)
	return err == nil
}
