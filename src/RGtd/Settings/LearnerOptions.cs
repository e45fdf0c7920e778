namespace RGtd;

/// <summary>Which kernel a learner runs on.</summary>
public enum KernelChoice
{
    /// <summary>The specialized kernel if there is one for the feature count, else the generic one.</summary>
    Auto,

    /// <summary>The specialized kernel; creating the learner fails if there is none.</summary>
    Specialized,

    /// <summary>The generic kernel, which takes any feature count.</summary>
    Generic,

    /// <summary>No kernel: the rule's own method runs, slowly, so that a debugger can step through it.</summary>
    Written,
}

/// <summary>
/// What a learner with traces does where a transition's features are not the next features of the one before, and no
/// end was marked.
/// </summary>
public enum Gap
{
    /// <summary>It throws, since either of the others may be wrong.</summary>
    Refuse,

    /// <summary>The trajectory goes on, as in Expected Sarsa and Q-learning, whose next features are a mean.</summary>
    Carry,

    /// <summary>A new trajectory starts.</summary>
    Clear,
}

/// <summary>Choices that most learners leave alone.</summary>
public sealed record LearnerOptions
{
    internal static LearnerOptions Default { get; } = new();

    /// <summary>Which kernel to run on.</summary>
    public KernelChoice Kernel
    {
        get;
        init => field = Guard.Defined(value);
    }

    /// <inheritdoc cref="Gap"/>
    public Gap AtGap
    {
        get;
        init => field = Guard.Defined(value);
    }

    /// <summary>Forces vectors of 128, 256 or 512 bits, emulated if the processor lacks them. The default is the fastest.</summary>
    public int? VectorBits
    {
        get;
        init => field = value is null or 128 or 256 or 512 ? value : throw new ArgumentException(Invariant($"Vectors are 128, 256 or 512 bits wide, not {value}."));
    }

    /// <summary>The weights θ to start from. The default is all zeros. A learner that resumes from a state ignores this.</summary>
    public IReadOnlyList<double>? InitialWeights { get; init; }

    /// <summary>A learner has diverged once a weight is NaN or its magnitude passes this. The default is 10¹².</summary>
    public double DivergenceLimit
    {
        get;
        init => field = Guard.Positive(value, "The divergence limit");
    } = 1e12;
}
