// Package grid spreads the valuations of a closing over several machines.
//
// The caller stores the book in PostgreSQL and queues one job for each batch of
// scenarios. Workers value the batches, and the caller merges them in order, so the
// result is the in-process one to the bit:
//
//	g, err := grid.Open(ctx, address, grid.Settings{})
//	...
//	defer g.Close()
//	closing, err := study.Close(ctx, book, study.Settings{Valuer: g.Valuer})
//
// A worker is the command solvency-grid, or any program that calls [Grid.Work]. The queue,
// its retries and its rescue of lost jobs are those of River (github.com/riverqueue/river).
// With no database, leave Valuer out: the closing then runs in-process.
package grid
