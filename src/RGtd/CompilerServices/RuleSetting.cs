namespace RGtd.CompilerServices;

/// <summary>The numbers of an algorithm, as a compiled rule reads them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleSetting
{
    private readonly Algorithm _algorithm;

    internal RuleSetting(Algorithm algorithm) => _algorithm = algorithm;

    /// <summary>λ.</summary>
    public double TraceDecay => _algorithm.TraceDecay;

    /// <summary>The step ratio.</summary>
    public double StepRatio => _algorithm.StepRatio;

    /// <summary>1 if u is ρ, and 0 if it is 1.</summary>
    public double WeighsValue => _algorithm.Importance == Importance.Next ? 0 : 1;

    /// <summary>The same for v.</summary>
    public double WeighsGradient => _algorithm.Importance == Importance.All ? 1 : 0;

    /// <summary>A parameter, by its place.</summary>
    public double Parameter(int index) => _algorithm.Values[index];
}
