package semidiscrete

import "fpsolve/internal/solver/banded"

// newtonMatrix is I − dt·∂rate/∂masses, factored. The fluxes give a band, which the flows through the walls and the leading
// terms of the interaction border. It leaves out how those two change each other.
type newtonMatrix struct {
	band   banded.Factors
	border banded.Border
}

// Linearize evaluates the rate at a point, and factors I − dt·∂rate/∂masses there. With a moving centre it also takes the
// derivatives by that; exact asks for new ones even of the kind that changes least.
func (q *Equation) Linearize(p Point, dt float64, exact bool) (rate *Rate, err error) {
	if q.Center != nil {
		rate, err = q.Center.linearize(p, dt, exact)
	} else {
		rate, err = q.Rate(p)
	}
	if err != nil {
		return nil, err
	}
	if q.interaction.rank() > 0 {
		q.interaction.differentiate(p)
	}
	q.matrix.factor(q.Flux.Jacobian(), rate, q.interaction, dt)
	if q.Tails.Active() {
		q.Tails.Scheme.Factor(q.Tails.free, dt)
		q.Tails.stale = false
	}
	return rate, nil
}

// Solve replaces v by (I − dt·∂rate/∂masses)⁻¹ (v + scale·rate) for a centre at rest, with the factors of the last
// Linearize. Taking the rate as fluxes keeps the sum of the masses exact, however large those are.
func (q *Equation) Solve(v []float64, rate *Rate, scale float64) {
	masses, _ := q.Split(v)
	q.matrix.solve(masses, rate, scale)
	if q.Tails != nil {
		q.Tails.solve(q.Logs(v), masses, rate, scale)
	}
	for k, f := range rate.Flows {
		if f.Absorber >= 0 {
			q.Absorbed(v)[f.Absorber] += q.matrix.border.Amplitudes[k]
		}
	}
}

// solve leaves what has passed the walls in the border's amplitudes.
func (m *newtonMatrix) solve(masses []float64, rate *Rate, scale float64) {
	m.band.Solve(masses, rate.Flux, scale)
	clear(m.border.Amplitudes)
	for k, f := range rate.Flows {
		m.border.Amplitudes[k] = scale * f.Rate
	}
	m.border.Solve(masses)
}

func (m *newtonMatrix) factor(jacobian [][]float64, rate *Rate, nonlocal *interactionTerm, dt float64) {
	m.band.Factor(jacobian, dt)
	n, flows := len(rate.Flux)-1, len(rate.Flows)
	m.border.Reset(flows+nonlocal.rank(), n)
	if len(m.border.Amplitudes) == 0 {
		return
	}
	for k, f := range rate.Flows {
		row, response := m.border.Term(k)
		row[0], row[n-1] = dt*f.byEnds[0], dt*f.byEnds[1]
		response[0], response[n-1] = f.Into[0], f.Into[1]
		m.band.Solve(response, rate.Flux, 0)
	}
	for k := range nonlocal.rank() {
		row, response := m.border.Term(flows + k)
		byFace, byCell := nonlocal.jacobianTerm(k)
		copy(row, byCell)
		m.band.Solve(response, byFace, dt)
	}
	m.border.Factor()
}
