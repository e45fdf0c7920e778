namespace RGtd;

/// <summary>Asks for specialized kernels, which every learner with one of these feature counts then runs on.</summary>
/// <param name="featureCounts">The feature counts, up to 64.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class GtdKernelsAttribute(params int[] featureCounts) : Attribute
{
    internal const int LargestSize = 64;

    /// <summary>The feature counts.</summary>
    public IReadOnlyList<int> FeatureCounts { get; } = featureCounts ?? [];
}
