"""Fatigue of one section: stresses, notches, endurance, criteria, life and damage."""
