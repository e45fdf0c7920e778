using static RGtd.Rules.Vector;

namespace RGtd.Rules;

/// <summary>The terms that the built-in rules share. docs/method.md has the same equations.</summary>
internal static class Terms
{
    /// <summary>g = γρ.</summary>
    public static double Onward(in Step s) => s.Ratio * s.Discount;

    /// <summary>δ = ρr + g φ′·θ − u φ·θ.</summary>
    public static double TdError(in Step s, Vector theta, double u) =>
        (s.Ratio * s.Reward) + (Onward(s) * Dot(s.NextFeatures, theta)) - (u * Dot(s.Features, theta));

    /// <summary>ke + φ, where k is γκ of the step before.</summary>
    public static Vector Decayed(in Step s, Vector e, double kappa) => (s.LastDiscount * kappa * e) + s.Features;

    /// <summary>The usual trace, in which κ = λρ.</summary>
    public static Vector Decayed(in Step s, Vector e) => Decayed(s, e, s.TraceDecay * s.LastRatio);

    /// <summary>x = g(1 − λ′)(e·h)φ′.</summary>
    public static Vector Correction(in Step s, Vector e, Vector h) =>
        Onward(s) * (1 - s.NextTraceDecay) * Dot(e, h) * s.NextFeatures;

    /// <summary>p = v(φ·h)φ − x.</summary>
    public static Vector Gradient(in Step s, Vector e, Vector h, double v) => (v * Along(s, h)) - Correction(s, e, h);

    /// <summary>(φ·x)φ.</summary>
    public static Vector Along(in Step s, Vector x) => Dot(s.Features, x) * s.Features;

    /// <summary>The step size of h.</summary>
    public static double AuxiliaryStep(in Step s) => s.StepSize * s.StepRatio;
}
