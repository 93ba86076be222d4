package option

import "slices"

// Group puts flags under one heading of the help.
func Group(heading string, specs ...Spec) []Spec {
	for i := range specs {
		specs[i].Group = heading
	}
	return specs
}

// Only returns the named flags of a table.
func Only(specs []Spec, names ...string) []Spec {
	return slices.DeleteFunc(slices.Clone(specs), func(s Spec) bool { return !slices.Contains(names, s.Name) })
}

// Without returns a table's other flags.
func Without(specs []Spec, names ...string) []Spec {
	return slices.DeleteFunc(slices.Clone(specs), func(s Spec) bool { return slices.Contains(names, s.Name) })
}

// Amend changes one flag of a table.
func Amend(specs []Spec, name string, change func(*Spec)) []Spec {
	change(&specs[slices.Index(Names(specs), name)])
	return specs
}
