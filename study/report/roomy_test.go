package report

import _ "github.com/solvency/solvency/internal/roomy"
