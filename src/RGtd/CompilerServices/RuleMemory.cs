using RGtd.Rules;

namespace RGtd.CompilerServices;

/// <summary>The fields of one learner, by name, while its rule runs as written.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleMemory
{
    private readonly Algorithm _algorithm;

    internal RuleMemory(Algorithm algorithm) => _algorithm = algorithm;

    internal Dictionary<string, Vector> Vectors { get; } = [];

    internal Dictionary<string, double> Scalars { get; } = [];

    /// <summary>A parameter, by its place.</summary>
    public double Parameter(int index) => _algorithm.Values[index];

    /// <summary>A vector before the step.</summary>
    public void Read(string name, out Vector value) => value = Vectors.GetValueOrDefault(name);

    /// <summary>A number before the step.</summary>
    public void Read(string name, out double value) => value = Scalars.GetValueOrDefault(name);

    /// <summary>A vector after the step.</summary>
    public void Write(string name, Vector value) => Vectors[name] = value;

    /// <summary>A number after the step.</summary>
    public void Write(string name, double value) => Scalars[name] = value;
}
