namespace RGtd.CompilerServices;

/// <summary>The numbers that a step can bring.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum StepColumn
{
    /// <summary>ρr.</summary>
    WeightedReward,

    /// <summary>ργ.</summary>
    WeightedDiscount,

    /// <summary>ρ.</summary>
    Ratio,

    /// <summary>r.</summary>
    Reward,

    /// <summary>γ, or 0 on termination.</summary>
    Discount,

    /// <summary>1 or 0.</summary>
    Terminated,

    /// <summary>1 or 0.</summary>
    Truncated,

    /// <summary>1 where a trajectory starts, or 0.</summary>
    First,

    /// <summary>k.</summary>
    Count,

    /// <summary>π.</summary>
    TargetProbability,

    /// <summary>μ.</summary>
    BehaviorProbability,
}
