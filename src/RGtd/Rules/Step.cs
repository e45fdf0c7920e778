using System.Diagnostics.CodeAnalysis;

namespace RGtd.Rules;

/// <summary>All that a rule sees of one transition and of its setting.</summary>
[SuppressMessage("Naming", "CA1716", Justification = "Rules are written in C#.")]
[SuppressMessage("Performance", "CA1815", Justification = "A rule cannot compare whole steps.")]
public readonly struct Step
{
    /// <summary>φ, the features of the state.</summary>
    public Vector Features { get; internal init; }

    /// <summary>φ′, the features of the next state. Multiply it by <see cref="Discount"/>, since it may be anything on termination.</summary>
    public Vector NextFeatures { get; internal init; }

    /// <summary>r.</summary>
    public double Reward { get; internal init; }

    /// <summary>γ, or 0 if the next state is terminal.</summary>
    public double Discount { get; internal init; }

    /// <summary>ρ = π/μ.</summary>
    public double Ratio { get; internal init; }

    /// <summary>π, the target's probability of the action. A rule that reads it refuses data that has only ρ.</summary>
    public double TargetProbability { get; internal init; }

    /// <summary>μ, the behavior's probability of the action.</summary>
    public double BehaviorProbability { get; internal init; }

    /// <summary>u, the weight of φ·θ in the TD error: 1 in the form <c>next</c>, and otherwise ρ.</summary>
    public double ValueWeight { get; internal init; }

    /// <summary>v, the weight of (φ·h)φ in GTD2's direction: ρ in the form <c>all</c>, and otherwise 1.</summary>
    public double GradientWeight { get; internal init; }

    /// <summary>α.</summary>
    public double StepSize { get; internal init; }

    /// <summary>The step size of the auxiliary weights over α.</summary>
    public double StepRatio { get; internal init; }

    /// <summary>λ.</summary>
    public double TraceDecay { get; internal init; }

    /// <summary>λ′: λ, or 0 on a step that is truncated.</summary>
    public double NextTraceDecay { get; internal init; }

    /// <summary>k, the number of steps before this one.</summary>
    public double Count { get; internal init; }

    /// <summary>Whether the next state is terminal.</summary>
    public bool Terminated { get; internal init; }

    /// <summary>Whether the episode is known to be cut off after this step.</summary>
    public bool Truncated { get; internal init; }

    /// <summary>Whether a trajectory starts here: after an end, or where the step does not begin where the last one ended.</summary>
    public bool IsFirst { get; internal init; }

    /// <summary>Whether the step before was terminated.</summary>
    public bool AfterTermination { get; internal init; }

    /// <summary>Whether the step before was truncated.</summary>
    public bool AfterTruncation { get; internal init; }

    /// <summary>γ of the step before, or 0 where a trajectory starts.</summary>
    public double LastDiscount { get; internal init; }

    /// <summary>ρ of the step before, or 1 where a trajectory starts.</summary>
    public double LastRatio { get; internal init; }

    /// <summary>π of the step before, or 1 where a trajectory starts.</summary>
    public double LastTargetProbability { get; internal init; }

    /// <summary>μ of the step before, or 1 where a trajectory starts.</summary>
    public double LastBehaviorProbability { get; internal init; }
}
