package main

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

// small returns a book that closes quickly, and its workbook.
func small(t *testing.T) (study.Book, []byte) {
	book, err := sample.Savings(2, 2)
	if err != nil {
		t.Fatal(err)
	}
	book.ALM.Horizon = 5
	var workbook bytes.Buffer
	if err := input.WriteWorkbookTo(&workbook, book); err != nil {
		t.Fatal(err)
	}
	return book, workbook.Bytes()
}

type answer struct {
	status int
	Ratio  risk.Estimate
	Errors []string
}

func post(ctx context.Context, server *httptest.Server, query string, body []byte) (a answer) {
	request, _ := http.NewRequestWithContext(ctx, "POST", server.URL+"/closing?"+query, bytes.NewReader(body))
	response, err := server.Client().Do(request)
	if err != nil {
		return answer{Errors: []string{err.Error()}}
	}
	defer response.Body.Close()
	json.NewDecoder(response.Body).Decode(&a)
	a.status = response.StatusCode
	return a
}

// eventually waits for what should come soon, however busy the machine.
func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			var stacks strings.Builder
			pprof.Lookup("goroutine").WriteTo(&stacks, 1)
			t.Fatalf("%s: not after a minute\n%s", what, &stacks)
		}
	}
}

func TestTwoHundredRequestsLeaveNothingBehind(t *testing.T) {
	book, workbook := small(t)
	want, err := study.Close(t.Context(), book, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		t.Fatal(err)
	}
	before := runtime.NumGoroutine()
	s := newService(3)
	s.maxBytes, s.maxScenarios = int64(2*len(workbook)), 1<<24
	server := httptest.NewServer(s.handler())
	kinds := []struct {
		query  string
		body   []byte
		status int // 0: the client leaves
	}{
		{"scenarios=0", workbook, http.StatusOK},
		{"scenarios=16777216", workbook, 0},
		{"scenarios=0", workbook[:len(workbook)/2], http.StatusUnprocessableEntity},
		{"", nil, http.StatusUnprocessableEntity},
		{"", make([]byte, s.maxBytes+1), http.StatusRequestEntityTooLarge},
		{"regime=basel", workbook, http.StatusBadRequest},
		{"scenarios=-1", workbook, http.StatusBadRequest},
		{"senarios=8", workbook, http.StatusBadRequest},
	}
	var clients sync.WaitGroup
	for client := range 5 {
		clients.Go(func() {
			for i := range 40 {
				kind := kinds[(client+i)%len(kinds)]
				ctx, cancel := context.WithCancel(t.Context())
				if kind.status == 0 {
					time.AfterFunc(time.Duration(5*i)*time.Millisecond, cancel)
				}
				a := post(ctx, server, kind.query, kind.body)
				for ; a.status == http.StatusServiceUnavailable; a = post(ctx, server, kind.query, kind.body) {
					time.Sleep(20 * time.Millisecond)
				}
				if cancel(); a.status != kind.status || a.status == http.StatusOK && a.Ratio.Value != want.Ratio.Value || a.status != http.StatusOK && len(a.Errors) == 0 {
					t.Errorf("%s: got %+v, want status %d", kind.query, a, kind.status)
				}
			}
		})
	}
	clients.Wait()
	eventually(t, "the runs end", func() bool { return len(s.slots) == 0 })
	server.Close()
	eventually(t, "the goroutines end", func() bool { return runtime.NumGoroutine() <= before })
}

func TestARunHoldsItsSlotUntilItsClientLeaves(t *testing.T) {
	_, workbook := small(t)
	s := newService(1)
	s.maxScenarios = 1 << 24
	server := httptest.NewServer(s.handler())
	defer server.Close()
	ctx, leave := context.WithCancel(t.Context())
	go post(ctx, server, "scenarios=16777216", workbook)
	eventually(t, "the run starts", func() bool { return len(s.slots) == 1 })
	if a := post(t.Context(), server, "scenarios=0", workbook); a.status != http.StatusServiceUnavailable {
		t.Errorf("a second run: got %+v", a)
	}
	leave()
	eventually(t, "the run stops", func() bool { return len(s.slots) == 0 })
}

func TestDemonstration(t *testing.T) {
	book, _ := small(t)
	folder := filepath.Join(t.TempDir(), "book")
	var out strings.Builder
	if input.Write(folder, book) != nil || run(t.Context(), &out, 0, 1, []string{folder}) != nil || !strings.Contains(out.String(), "ratio: ") {
		t.Errorf("got %q", &out)
	}
}
