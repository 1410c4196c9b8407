package solvency

import _ "github.com/solvency/solvency/internal/roomy"
