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
//
// # What travels
//
// A book is stored once, with its curve and its scenarios, under their SHA-256 hash. Every field travels to
// the bit, and what cannot is an error that names its place. A curve travels as its discount factors at
// whole years, and a date as its day. The library's own lapse laws, expected rates, rules and generators
// travel, as do imported scenarios. An esg.Path or a source of your own does not: copy it with esg.Export
// into an esg.Import. For Go code of your own, see [LapseLaw].
//
// A module that builds against a clone needs a replace line for the library, and another for this module.
//
// # Versions
//
// A worker refuses the job of another version, which has four parts: the library's module version or
// commit, the architecture, a digest of the fields of all that travels, and a digest of a small fixed
// valuation. The first is "devel" under go run or a replace line.
//
// A worker also values the first 16 scenarios of each new book, and refuses it unless it finds the caller's
// figures to the bit. That catches a law changed under the same name, but only where those scenarios reach.
// Jobs are served in order of arrival from one queue, so two versions need two databases.
//
// # Failures
//
//   - A worker that is interrupted hands its job back at once. If it is killed, River queues the job again
//     once [Settings.JobTimeout] has passed, which takes up to a minute more and needs a live worker. Set
//     that timeout to a few times the longest job in the workers' logs.
//   - A job that runs twice gives the same bytes, and the first are kept. A job has 5 attempts, after which
//     the closing fails with the last cause.
//   - If PostgreSQL restarts, freezes or is read-only after a failover, workers reconnect, and keep a
//     finished batch until the job's timeout. The caller waits for [Settings.Patience] at most.
//   - If the caller stops, its jobs go on. The same executable, asked for the same closing, takes the
//     finished batches and joins the other jobs. A rebuilt one that differs starts afresh.
//   - Another version, an unknown law, a bad shock or a failed projection fails the closing at once, with
//     the worker's name. One stale worker is enough. Finished batches are kept.
//   - If no worker runs, the caller waits, and logs a warning every 30 seconds.
//
// Only [Grid.Clean] deletes a book or a batch. A book with its scenarios, and each batch of results, must
// stay under 1 GB. Keep a multiple of 16 scenarios in each batch.
//
// The tests start their own PostgreSQL server on loopback. They skip if none is installed, or fail under
// SOLVENCY_POSTGRES=required.
package grid
