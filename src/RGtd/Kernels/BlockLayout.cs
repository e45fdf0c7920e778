using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>Where a block of learners keeps what, counted in vectors: the setting's numbers, the scalars, then the features.</summary>
internal sealed class BlockLayout
{
    /// <summary>The unrolled kernels keep a parameter and the step ratio, and always leave room for θ, h and w.</summary>
    public const int OneStepHeader = 2;

    private readonly int _terms;
    private readonly int _perFeature;
    private readonly bool _isOneStep;

    /// <param name="algorithm">Any of the block's algorithms.</param>
    /// <param name="routine">What runs it.</param>
    /// <param name="count">The length of a sweep.</param>
    public BlockLayout(Algorithm algorithm, Routine routine, int count)
    {
        Variant = algorithm.Variant;
        _isOneStep = routine.OneStep is not null;
        _terms = Terms(algorithm).Length;
        _perFeature = _isOneStep ? 3 : Variant.Vectors.Count;
        Header = _terms + Variant.Scalars.Count;
        Length = checked(Header + (_perFeature * count));
    }

    public RuleVariant Variant { get; }

    public int Header { get; }

    public int Length { get; }

    /// <summary>The distance from one feature's weight to the next.</summary>
    public int Stride => _perFeature;

    public double[] Terms(Algorithm algorithm) => _isOneStep
        ? [algorithm.OneStep!.Parameter(algorithm), algorithm.StepRatio]
        : [.. Variant.Terms(new(algorithm)).Select(term => term.Value)];

    public int Scalar(int index) => _terms + index;

    public int Element(int vector, int feature) => Header + (_perFeature * feature) + vector;

    /// <summary>The field that a slot holds; null for a setting's number, and for room that the rule does not use.</summary>
    public RuleField? FieldAt(int slot) => slot < Header
        ? Variant.Scalars.ElementAtOrDefault(slot - _terms)
        : Variant.Vectors.ElementAtOrDefault((slot - Header) % _perFeature);

    /// <summary>The most that a vector's elements may be. What a rule sums up besides its weights need only be finite.</summary>
    public double Limit(int vector, double limit) => vector == 0 || _isOneStep ? limit : double.MaxValue;
}
