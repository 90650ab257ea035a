package optimizers

import "math"

// matrix allocates rows of the given length in one block.
func matrix(rows, length int) [][]float64 {
	block, m := make([]float64, rows*length), make([][]float64, rows)
	for i := range m {
		m[i] = block[i*length : (i+1)*length : (i+1)*length]
	}
	return m
}

// solveSymmetric overwrites b with the solution of a x = b, and the lower triangle of a with its
// Cholesky factor. Unlike LAPACK's, it raises a pivot that is lost to rounding instead of failing:
// singular systems are routine here, and should give a short step along their null directions.
func solveSymmetric(a [][]float64, b []float64) {
	for i := range b {
		row := a[i]
		for j := range i + 1 {
			sum := row[j]
			for k, v := range a[j][:j] {
				sum -= row[k] * v
			}
			if j < i {
				row[j] = sum / a[j][j]
			} else {
				row[i] = math.Sqrt(max(sum, 1e-15*row[i], 1e-300))
			}
		}
		for k, v := range row[:i] {
			b[i] -= v * b[k]
		}
		b[i] /= row[i]
	}
	for i := len(b) - 1; i >= 0; i-- {
		b[i] /= a[i][i]
		for k, v := range a[i][:i] {
			b[k] -= v * b[i]
		}
	}
}
