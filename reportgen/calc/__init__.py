"""Quantities, formula trees and the graph of steps. Nothing here belongs to one discipline."""
