package drawn

// Distorts reports whether Receive can change a number. If not, a message can be copied whole.
func (d *Links) Distorts() bool { return d.noise != nil }
