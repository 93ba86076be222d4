package particle

import "fpsolve/fp"

// beyondPaper names the first part of a problem that the paper's particle system does not have, or returns "".
func beyondPaper(p *fp.Problem) string {
	switch {
	case p.Interaction != nil:
		return "an interaction"
	case !p.Confined():
		return "a drift other than −λy"
	case p.Varies():
		return "coefficients that depend on time"
	case sense(p.Noise) != 0:
		return string(p.Noise) + " noise"
	case p.Walls[0] == fp.Periodic:
		return "periodic walls"
	case p.Walls[0] == fp.Absorb || p.Walls[1] == fp.Absorb:
		return "a wall that absorbs"
	case p.Radial != 0:
		return "a radial problem"
	case p.Beta < 0:
		return "fermions"
	}
	return ""
}

// confined reports whether the drift draws the swarm to a centre between the walls, as in the paper.
func confined(p *fp.Problem) bool {
	between := p.Objective != nil || p.Domain[0] <= p.Center && p.Center <= p.Domain[1]
	return beyondPaper(p) == "" && p.Lambda > 0 && between
}

// sense is the share of a kick after which the noise takes its H. It adds sense·(σ²/2)·(H²)′ to Itô's velocity.
func sense(noise fp.Noise) float64 {
	switch noise {
	case fp.Stratonovich:
		return 0.5
	case fp.Fick:
		return 1
	}
	return 0
}

func gammaVaries(p *fp.Problem) bool { return p.Objective != nil && p.Varying.Gamma != nil }

// crowds reports whether the density acts on the motion.
func crowds(p *fp.Problem) bool { return p.Alpha > 0 && p.Beta != 0 && (p.Lambda > 0 || !p.Confined()) }
