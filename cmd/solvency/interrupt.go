package main

import (
	"context"
	"io"
	"time"
)

// grace is how long interrupted work has to end by itself, and its drafts to be removed.
const grace = 500 * time.Millisecond

// untilInterrupt runs work, and gives it up soon after an interrupt. Some steps heed no context:
// a large fit, the parsing of a workbook, a read from a pipe. They end with the program.
func untilInterrupt(ctx context.Context, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		if err == nil || ctx.Err() == nil {
			return err
		}
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
		}
	}
	return ctx.Err() // whatever error the interrupt caused on its way
}

// A silenced writer prints no result after an interrupt.
type silenced struct {
	ctx context.Context
	w   io.Writer
}

func (s silenced) Write(data []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(data)
}
