using System.ComponentModel;

namespace RGtd.CompilerServices;

/// <summary>The numbers of an algorithm, as a compiled rule reads them. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleSetting
{
    private readonly Algorithm _algorithm;

    internal RuleSetting(Algorithm algorithm) => _algorithm = algorithm;

    /// <summary>λ.</summary>
    public Scalar TraceDecay => new(_algorithm.TraceDecay);

    /// <summary>The step ratio.</summary>
    public Scalar StepRatio => new(_algorithm.StepRatio);

    /// <summary>1 if u is ρ, and 0 if it is 1.</summary>
    public Scalar WeighsValue => new(_algorithm.Importance == Importance.Next ? 0 : 1);

    /// <summary>The same for v.</summary>
    public Scalar WeighsGradient => new(_algorithm.Importance == Importance.All ? 1 : 0);

    /// <summary>A parameter, by its place.</summary>
    public Scalar Parameter(int index) => new(_algorithm.Values[index]);
}
