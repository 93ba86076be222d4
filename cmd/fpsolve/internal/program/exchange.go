package program

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Evaluate is an optimize.Objective. After an error, the values that are missing or in doubt are NaN.
func (p *Program) Evaluate(dst []float64, columns [][]float64) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	forget(dst)
	first := 0
	if p.err == nil && p.answered == 0 && len(dst) > 0 {
		// Spare lines would pair values with the wrong points, so one point goes ahead to try the program out.
		first, p.err = 1, p.exchange(dst[:1], columns, 0, settleTime)
	}
	if p.err == nil {
		p.err = p.exchange(dst[first:], columns, first, 0)
	}
	return p.err
}

func forget(values []float64) {
	for i := range values {
		values[i] = math.NaN()
	}
}

// exchange sends the points from first on, reads their values, and makes sure that nothing follows within a time.
func (p *Program) exchange(dst []float64, columns [][]float64, first int, quiet time.Duration) error {
	if err := p.spareLine(); err != nil {
		return err
	}
	sent := p.send(columns, first, len(dst))
	for i := range dst {
		value, err := p.answer()
		if err != nil {
			return err
		}
		dst[i] = value
		p.answered++
	}
	time.Sleep(quiet)
	err := p.spareLine()
	if err == nil {
		if _, _, late := receive(context.Background(), sent, 10*grace); late != nil {
			err = errors.New("the program answered points that it had not read")
		}
	}
	if err != nil {
		forget(dst)
	}
	return err
}

// send writes in the background, since a program may not read on until its answers have been taken.
func (p *Program) send(columns [][]float64, first, count int) (sent chan struct{}) {
	p.request = p.request[:0]
	for i := first; i < first+count; i++ {
		for _, column := range columns {
			p.request = append(strconv.AppendFloat(p.request, column[i], 'g', -1, 64), ' ')
		}
		p.request[len(p.request)-1] = '\n'
	}
	sent = make(chan struct{})
	go func() {
		_, _ = p.input.Write(p.request) // a failure shows as a missing answer, with a better explanation
		close(sent)
	}()
	return sent
}

func (p *Program) spareLine() error {
	select {
	case line, ok := <-p.lines:
		if ok {
			return fmt.Errorf("the program printed more lines than it was sent points (%.60q after point %d), "+
				"so its last values are in doubt; print messages to standard error", line, p.answered)
		}
	default:
	}
	return nil
}

func (p *Program) answer() (float64, error) {
	line, open, err := receive(p.ctx, p.lines, p.timeout)
	switch {
	case errors.Is(err, errLate):
		return 0, fmt.Errorf("the program stalled: no answer to point %d within %v; "+
			"it must flush its output after each line, and a slow one needs a longer --program-timeout", p.answered+1, p.timeout)
	case err != nil:
		return 0, err
	case !open:
		return 0, p.ended()
	}
	return p.parse(line)
}

// fortran writes double-precision exponents with a D.
var fortran = strings.NewReplacer("D", "e", "d", "e")

func (p *Program) parse(line string) (float64, error) {
	if strings.EqualFold(line, "-nan") { // C's printf
		return math.NaN(), nil
	}
	value, err := strconv.ParseFloat(fortran.Replace(line), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("the program answered point %d with %.60q, which is not a number", p.answered+1, line)
	}
	return value, nil
}

func (p *Program) ended() error {
	switch point := p.answered + 1; {
	case p.readErr != nil:
		return fmt.Errorf("the program's answer to point %d cannot be read: %w", point, p.readErr)
	case p.endsWithin(grace):
		return fmt.Errorf("the program ended (%v) before it answered point %d", p.command.ProcessState, point)
	default:
		return fmt.Errorf("the program closed its output before it answered point %d", point)
	}
}
