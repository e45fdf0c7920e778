namespace RGtd.CompilerServices;

/// <summary>The numbers of an algorithm, as a compiled rule reads them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleSetting
{
    private readonly double[] _parameters;

    internal RuleSetting(Algorithm algorithm)
    {
        _parameters = algorithm.Values.Items;
        TraceDecay = algorithm.TraceDecay;
        StepRatio = algorithm.StepRatio;
        WeighsValue = algorithm.Importance == Importance.Next ? 0 : 1;
        WeighsGradient = algorithm.Importance == Importance.All ? 1 : 0;
    }

    /// <summary>λ.</summary>
    public double TraceDecay { get; }

    public double StepRatio { get; }

    /// <summary>1 if u is ρ, and 0 if it is 1.</summary>
    public double WeighsValue { get; }

    /// <summary>The same for v.</summary>
    public double WeighsGradient { get; }

    /// <summary>A parameter, by its place.</summary>
    public double Parameter(int index) => _parameters[index];
}
