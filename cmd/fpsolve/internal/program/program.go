// Package program runs a user's program as an objective.
//
// The program is started once. It reads one point a line, as numbers separated by spaces, and answers each with a line
// that holds one number. It should end when its input does.
package program

import (
	"bufio"
	"context"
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
	grace      = 300 * time.Millisecond // for a program to end of its own accord
	settleTime = 30 * time.Millisecond  // for a second line in answer to the first point to show itself
)

// Program is a running objective. Calls from several goroutines take turns.
type Program struct {
	ctx     context.Context
	timeout time.Duration
	command *exec.Cmd
	input   io.WriteCloser
	output  *os.File

	lines   chan string   // closed at the end of the output
	readErr error         // set before lines is closed
	exited  chan struct{} // closed once the process has ended
	closed  chan struct{}
	close   sync.Once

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
		return direct(line) // a path, perhaps with spaces
	}
	if words := strings.Fields(line); !strings.ContainsAny(line, "|&;<>()$`\\\"'*?[#~=%\n") {
		return direct(words[0], words[1:]...)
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
		err = p.command.Start()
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
			case <-p.closed:
				return
			}
		}
	}
	p.readErr = scanner.Err()
}

// Close ends the program's input, gives it a moment to finish, and then kills it and whatever it has started.
func (p *Program) Close() {
	p.close.Do(func() {
		p.input.Close()
		p.endsSoon()
		kill(p.command)
		close(p.closed)
		<-p.exited
		p.output.Close()
	})
}

func (p *Program) endsSoon() bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(grace):
		return false
	}
}
