package grid

import (
	"encoding/json"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

// batchArgs is a job: one batch of a book under a list of shocks. Workers of every version
// read it, if only to refuse it, so its fields must keep their names and types.
type batchArgs struct {
	Version string        `json:"version"`
	Book    string        `json:"book"` // a hash, in the table of books
	Task    string        `json:"task"` // a hash, in the table that holds the shocks
	Batch   int           `json:"batch"`
	Timeout time.Duration `json:"timeout"`
}

func (batchArgs) Kind() string { return "solvency_batch" }

// attempts makes River give up after waits of about 1, 16, 81 and 256 seconds.
const attempts = 5

// InsertOpts lets a caller join the jobs that another, or its own last run, has queued.
// A finished job blocks no new one: its batch may have been cleaned.
func (batchArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{MaxAttempts: attempts, UniqueOpts: river.UniqueOpts{ByArgs: true, ByState: unfinished()}}
}

func unfinished() []rivertype.JobState {
	return []rivertype.JobState{rivertype.JobStateAvailable, rivertype.JobStatePending, rivertype.JobStateRetryable,
		rivertype.JobStateRunning, rivertype.JobStateScheduled}
}

// marks are what a job's metadata says of its end.
type marks struct {
	// Flagged is set by River when a job is cancelled. One that is running stays so until
	// its worker stops it, or, if that worker is dead, until another rescues it.
	Flagged json.RawMessage `json:"cancel_attempted_at"`

	// Refusal is why a worker refused it.
	Refusal string `json:"refusal"`
}

// isFlagged is marks.Flagged in SQL.
const isFlagged = `(metadata ? 'cancel_attempted_at')`

func marksOf(job *rivertype.JobRow) (m marks) {
	_ = json.Unmarshal(job.Metadata, &m) // what cannot be read is no mark of ours
	return m
}
