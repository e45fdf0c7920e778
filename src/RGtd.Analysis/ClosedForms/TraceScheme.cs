using RGtd.Rules;

namespace RGtd.Analysis;

/// <summary>How a rule weights and chains its steps, which decides its M and b. docs/method.md has the table.</summary>
/// <param name="Kind">The kind of trace; <see cref="FixedPoint.Td"/> for the usual one.</param>
/// <param name="Decay">λ.</param>
/// <param name="Constant">The follow-on decay or ψmax, where the kind has one.</param>
internal sealed record TraceScheme(FixedPoint Kind, double Decay, double Constant = 0)
{
    public static TraceScheme WithoutTraces { get; } = Usual(0);

    public bool IsEmphatic => Kind is FixedPoint.Emphatic or FixedPoint.EmphaticBeta;

    public bool NeedsProbabilities => Kind is FixedPoint.TreeBackup or FixedPoint.Abtd;

    public static TraceScheme Usual(double decay) => new(FixedPoint.Td, decay);

    /// <summary>Null for a rule that names no fixed point.</summary>
    public static TraceScheme? Of(Algorithm algorithm) => algorithm.Rule.FixedPoint switch
    {
        FixedPoint.Unknown => null,
        FixedPoint.Td or FixedPoint.ValuePenalty or FixedPoint.WeightPenalty => Usual(algorithm.TraceDecay),
        FixedPoint.TreeBackup or FixedPoint.Retrace or FixedPoint.Abtd when algorithm.TraceDecay == 0 => WithoutTraces,
        FixedPoint.EmphaticBeta => new(FixedPoint.EmphaticBeta, algorithm.TraceDecay, algorithm.Parameter ?? 0),
        FixedPoint.Abtd => new(FixedPoint.Abtd, algorithm.TraceDecay, algorithm.Parameter ?? 0),
        var kind => new(kind, algorithm.TraceDecay),
    };

    public double FollowOnDecay(double discount) => Kind == FixedPoint.EmphaticBeta ? Constant : discount;

    /// <summary>The ratio by which a step's error counts.</summary>
    public double Clipped(double ratio) => Kind == FixedPoint.VTrace ? Math.Min(1, ratio) : ratio;

    /// <summary>κ, the share of the trace that a step passes on, before the discount.</summary>
    public double Kappa(double ratio, double target, double behavior) => Kind switch
    {
        FixedPoint.TreeBackup => Decay * target,
        FixedPoint.Retrace or FixedPoint.VTrace => Decay * Math.Min(1, ratio),
        FixedPoint.Abtd => target * Math.Min(Psi, 1 / Math.Max(target, behavior)),
        _ => Decay * ratio,
    };

    private double Psi => (2 * Decay) + (Math.Max(0, (2 * Decay) - 1) * (Constant - 2));
}
