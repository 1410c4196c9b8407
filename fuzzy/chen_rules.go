package fuzzy

// Chen's output terms: very negative, negative, near zero, positive, very positive
// and excessively positive.
const (
	vn = iota
	n
	z
	p
	vp
	ep
)

// A chenBlock gives the output term by 10-year rate and spread (rows), then by wealth
// and age (columns: small adult, small retired, moderate adult, and so on).
type chenBlock [15][6]uint8

// The rules of Chen (2024), table 4.2. Under 8 years, a large adult saver at a medium
// rate and a weakly negative spread is p, as her annex C implies, where the table has z.
var (
	under8 = chenBlock{
		{z, z, p, z, p, p}, // low rate, strong_neg
		{z, z, z, z, z, z}, // low rate, weak_neg
		{z, z, z, z, z, z}, // low rate, negligible
		{z, z, z, z, z, z}, // low rate, weak_pos
		{z, z, n, z, n, n}, // low rate, strong_pos
		{p, z, p, z, p, p}, // medium rate, strong_neg
		{z, z, z, z, p, z}, // medium rate, weak_neg
		{z, z, z, z, z, z}, // medium rate, negligible
		{z, z, z, z, n, z}, // medium rate, weak_pos
		{n, z, n, z, n, n}, // medium rate, strong_pos
		{p, p, p, p, p, p}, // high rate, strong_neg
		{z, z, p, z, p, p}, // high rate, weak_neg
		{z, z, z, z, z, z}, // high rate, negligible
		{z, z, n, z, n, n}, // high rate, weak_pos
		{n, n, n, n, n, n}, // high rate, strong_pos
	}
	over8Before = chenBlock{
		{p, z, p, p, vp, p},   // low rate, strong_neg
		{z, z, z, z, p, p},    // low rate, weak_neg
		{z, z, z, z, z, z},    // low rate, negligible
		{z, z, z, z, n, n},    // low rate, weak_pos
		{n, z, n, n, vn, n},   // low rate, strong_pos
		{p, p, vp, p, vp, p},  // medium rate, strong_neg
		{z, z, p, z, p, p},    // medium rate, weak_neg
		{z, z, z, z, z, z},    // medium rate, negligible
		{z, z, n, z, n, n},    // medium rate, weak_pos
		{n, n, n, n, vn, n},   // medium rate, strong_pos
		{vp, p, vp, p, vp, p}, // high rate, strong_neg
		{p, p, p, p, p, p},    // high rate, weak_neg
		{z, z, z, z, z, z},    // high rate, negligible
		{n, n, n, n, n, n},    // high rate, weak_pos
		{vn, n, vn, n, vn, n}, // high rate, strong_pos
	}
	over8After = chenBlock{
		{p, z, vp, p, vp, p},    // low rate, strong_neg
		{z, z, p, p, vp, p},     // low rate, weak_neg
		{z, z, z, z, z, z},      // low rate, negligible
		{z, z, n, n, n, n},      // low rate, weak_pos
		{n, z, n, n, vn, n},     // low rate, strong_pos
		{p, p, vp, vp, ep, vp},  // medium rate, strong_neg
		{p, z, vp, p, vp, p},    // medium rate, weak_neg
		{z, z, z, z, z, z},      // medium rate, negligible
		{n, z, n, n, n, n},      // medium rate, weak_pos
		{n, n, vn, n, vn, n},    // medium rate, strong_pos
		{vp, p, ep, vp, ep, vp}, // high rate, strong_neg
		{vp, p, vp, p, ep, vp},  // high rate, weak_neg
		{z, z, z, z, z, z},      // high rate, negligible
		{n, n, n, n, vn, n},     // high rate, weak_pos
		{vn, n, vn, n, vn, vn},  // high rate, strong_pos
	}
)
