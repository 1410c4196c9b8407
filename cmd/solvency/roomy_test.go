package main

import _ "github.com/solvency/solvency/internal/roomy"
