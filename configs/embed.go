// Package configs holds the configs that `runexp reproduce` runs, and their
// networks. Every .toml file in this folder or below it is one of them.
package configs

import "embed"

// FS is this folder.
//
//go:embed *
var FS embed.FS
