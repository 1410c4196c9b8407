package templates_test

import _ "github.com/solvency/solvency/internal/roomy"
