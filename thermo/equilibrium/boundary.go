package equilibrium

type boundaryWork struct{}

func newBoundaryWork(int) boundaryWork { return boundaryWork{} }
