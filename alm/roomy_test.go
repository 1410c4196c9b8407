package alm_test

import _ "github.com/solvency/solvency/internal/roomy"
