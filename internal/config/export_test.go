package config

// For the tests, which load whole studies and so stand outside the package.
const (
	MaxFileSize = maxFileSize
	MaxProblems = maxProblems
)
