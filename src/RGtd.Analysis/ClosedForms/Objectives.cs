namespace RGtd.Analysis;

/// <summary>The paper's three forms of R-GTD's objective. They are equal wherever w satisfies the constraint.</summary>
/// <param name="Constrained">c‖Φw‖²/2 + ‖Φθ‖²/2.</param>
/// <param name="Lagrangian">That, plus λᵀ(Mθ + b + Bw).</param>
/// <param name="Unconstrained">c·MSPBE(θ) + ‖Φθ‖²/2.</param>
public readonly record struct Objectives(double Constrained, double Lagrangian, double Unconstrained);
