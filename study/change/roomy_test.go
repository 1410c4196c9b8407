package change

import _ "github.com/solvency/solvency/internal/roomy"
