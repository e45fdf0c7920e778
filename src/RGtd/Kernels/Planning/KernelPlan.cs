namespace RGtd.Kernels;

/// <summary>What is known of a shared stream beforehand. It changes the speed, and not the result.</summary>
/// <param name="IsSparse">Whether so few features are active that it pays to skip the others.</param>
/// <param name="IsMeasuredOften">Whether there are only a few steps between measurements.</param>
/// <param name="HasDiagonalNorm">Whether a norm with one product for each feature is measured at every step.</param>
internal readonly record struct StreamHints(bool IsSparse, bool IsMeasuredOften, bool HasDiagonalNorm);

/// <summary>What a kernel is wanted for.</summary>
/// <param name="Algorithm">Any of the algorithms that it will run. They share a variant.</param>
/// <param name="FeatureCount">The number of features that it sees.</param>
/// <param name="Shape">What its lanes hold.</param>
internal record KernelRequest(Algorithm Algorithm, int FeatureCount, KernelShape Shape, LearnerOptions Options)
{
    public StreamHints Hints { get; init; }

    /// <summary>The user's own number of features, where the kernel sees others in the eigenbasis of B.</summary>
    public int? RotatedFrom { get; init; }
}

/// <summary>The loops that a rule's body runs in.</summary>
internal enum KernelLoop
{
    /// <summary>One sweep applies a step and takes the next one's dot products. Each block does a whole step itself.</summary>
    Pipeline,

    /// <summary>What lanes on one stream share goes to a tape, and a few blocks at a time share each load from it.</summary>
    Tiles,

    /// <summary>The rule's own method.</summary>
    Written,
}

/// <summary>How a request will be run. <see cref="KernelPlanner"/> makes all of these.</summary>
internal sealed record KernelPlan : KernelRequest
{
    public KernelPlan(KernelRequest request)
        : base(request)
    {
    }

    public required KernelInfo Info { get; init; }

    public required KernelLoop Loop { get; init; }

    public Unroller Unroller { get; init; } = Unroller.Loops;

    /// <summary>How many blocks are in flight at once.</summary>
    public int Blocks { get; init; } = 1;

    /// <summary>Whether tiles visit only the features that are active.</summary>
    public bool SkipsZeros { get; init; }

    /// <summary>Whether tiles measure a diagonal norm while they have the new weights in registers.</summary>
    public bool MeasuresInSweep { get; init; }

    /// <summary>The numbers in one vector.</summary>
    public int Width => Info.VectorBits / (Algorithm.Precision == Precision.Single ? 32 : 64);

    /// <summary>The length of a sweep.</summary>
    public int Count => Shape == KernelShape.OneLearner ? VectorsAlongFeatures : FeatureCount;

    public int VectorsAlongFeatures => (FeatureCount + Width - 1) / Width;

    public LaneBank CreateBank(int learners) =>
        Loop == KernelLoop.Written ? new WrittenBank(this, learners) : Unroller.CreateBank(this, learners);
}
