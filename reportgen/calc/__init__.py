"""Private. Quantities, formula trees and the graph of steps. Knows no fatigue."""
