package input

import _ "github.com/solvency/solvency/internal/roomy"
