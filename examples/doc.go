// Package examples holds the programs of docs/your-own-variant.md, and the recipes of docs/ci.md.
package examples
