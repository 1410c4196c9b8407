package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
)

// A service closes the workbooks that it is sent.
type service struct {
	maxBytes     int64
	maxScenarios int
	maxTime      time.Duration // of one request, its upload included
	slots        chan struct{} // holds one item for each run under way
}

func newService(runs int) *service {
	return &service{maxBytes: 16 << 20, maxScenarios: 1 << 16, maxTime: 5 * time.Minute, slots: make(chan struct{}, runs)}
}

// handler refuses what a web page of another site could make a browser send.
func (s *service) handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /closing", s.close)
	return http.NewCrossOriginProtection().Handler(mux)
}

func (s *service) close(w http.ResponseWriter, r *http.Request) {
	settings, err := s.settings(r.URL.RawQuery)
	if err != nil {
		fail(w, http.StatusBadRequest, err)
		return
	}
	select { // before the upload, so that memory is bounded too
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
	default:
		w.Header().Set("Retry-After", "1")
		fail(w, http.StatusServiceUnavailable, fmt.Errorf("%d closings are running: try again", cap(s.slots)))
		return
	}
	ctx, cancel := context.WithTimeout(r.Context(), s.maxTime) // it also ends when the client leaves
	defer cancel()

	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, s.maxBytes))
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		fail(w, http.StatusRequestEntityTooLarge, fmt.Errorf("the workbook exceeds %d bytes", s.maxBytes))
		return
	} else if err != nil {
		fail(w, http.StatusBadRequest, err)
		return
	}
	var closing *study.Closing
	book, err := input.ReadWorkbookFrom(ctx, "book.xlsx", bytes.NewReader(data))
	if err == nil {
		closing, err = study.Close(ctx, book, settings)
	}
	var body bytes.Buffer
	switch {
	case ctx.Err() != nil:
		fail(w, http.StatusServiceUnavailable, fmt.Errorf("the closing was stopped: %w", ctx.Err()))
	case err != nil:
		fail(w, http.StatusUnprocessableEntity, err)
	case report.Closing(closing).WriteJSON(&body) != nil:
		fail(w, http.StatusInternalServerError, errors.New("the result cannot be written as JSON"))
	default:
		w.Header().Set("Content-Type", "application/json")
		body.WriteTo(w) // it fails only if the client has left
	}
}

// settings reads regime, scenarios and seed, which are those of the command.
func (s *service) settings(rawQuery string) (settings study.Settings, err error) {
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		return settings, err
	}
	for name, values := range query {
		switch value := strings.Join(values, ","); name {
		case "regime":
			settings.Regime, err = study.ParseRegime(value)
		case "seed":
			settings.Sampling.Seed, err = strconv.ParseUint(value, 10, 64)
		case "scenarios":
			n, bad := strconv.Atoi(value)
			if settings.Sampling.Scenarios, settings.CertaintyEquivalent = n, n == 0; bad != nil || n < 0 || n > s.maxScenarios {
				err = fmt.Errorf("got %q, want 0 to %d", value, s.maxScenarios)
			}
		default:
			err = errors.New("unknown parameter: want regime, scenarios or seed")
		}
		if err != nil {
			return settings, fmt.Errorf("%s: %w", name, err)
		}
	}
	return settings, nil
}

// fail answers {"errors": [...]}, with one entry for each fault.
func fail(w http.ResponseWriter, status int, err error) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	json.NewEncoder(w).Encode(struct {
		Errors []string `json:"errors"`
	}{strings.Split(err.Error(), "\n")})
}
