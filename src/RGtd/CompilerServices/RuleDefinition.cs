using RGtd.Rules;

namespace RGtd.CompilerServices;

/// <summary>Runs a rule's own method once.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void WrittenRoutine(RuleMemory memory, in Step transition);

/// <summary>A number that a rule takes from its setting.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleParameter(string name, double? standard, double? least, double? most)
{
    internal string Name => name;

    internal double? Default => standard;

    internal double Checked(double value) => (least, most) switch
    {
        (0, null) => Guard.NotNegative(value, name),
        (1e-300, null) => Guard.Positive(value, name),
        _ when value >= (least ?? double.MinValue) && value <= (most ?? double.MaxValue) => value,
        _ => throw new ArgumentException(Invariant($"{name} is {value}. It must be a finite number{Range}.")),
    };

    private string Range => (least is null ? "" : Invariant($", at least {least}")) + (most is null ? "" : Invariant($", at most {most}"));
}

/// <summary>All that the generator has made of a rule.</summary>
/// <param name="name">The rule's name.</param>
/// <param name="hash">The SHA-256 of its source.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RuleDefinition(string name, string hash)
{
    private RuleVariant? _plain;
    private RuleVariant? _usual;
    private RuleVariant? _traced;

    /// <summary>The hash that release 1.1 gave it, which left out the constants from outside its type.</summary>
    public string? FormerHash { get; init; }

    /// <summary>Its parameters, in order.</summary>
    public IReadOnlyList<RuleParameter> Parameters { get; init; } = [];

    /// <summary>Its usual importance form.</summary>
    public Importance DefaultImportance { get; init; }

    /// <summary>Where it converges.</summary>
    public FixedPoint FixedPoint { get; init; }

    /// <summary>Whether the step ratio matters to it.</summary>
    public bool UsesStepRatio { get; init; }

    /// <summary>Makes the variant for λ = 0.</summary>
    public Func<RuleVariant>? Plain { get; init; }

    /// <summary>Makes the variant for λ = 0 and its usual importance form; null if the form does not matter.</summary>
    public Func<RuleVariant>? Usual { get; init; }

    /// <summary>Makes the variant for any λ; null if λ does not matter to it.</summary>
    public Func<RuleVariant>? Traced { get; init; }

    /// <summary>Its own method.</summary>
    public WrittenRoutine? AsWritten { get; init; }

    internal string Name => name;

    internal string Hash => hash;

    internal bool IsBuiltIn => RuleRegistry.BuiltIn.Contains(this);

    /// <summary>Whether only its name is known, from a file. Its results can then be read, but it cannot run.</summary>
    internal bool IsAbsent => Plain is null;

    internal bool HasForms => Usual is not null || IsAbsent;

    internal bool UsesTraceDecay => Traced is not null || IsAbsent;

    /// <summary>Whether its first parameter is R-GTD's c, which can be chosen automatically.</summary>
    internal bool TakesC => FixedPoint == FixedPoint.ValuePenalty && Parameters is [{ Name: "c" }, ..];

    /// <summary>Lets a rule be found by its name.</summary>
    public static void Register(RuleDefinition rule) => RuleRegistry.Add(rule);

    /// <summary>The rule with its first parameters given, and the others at their defaults.</summary>
    public Algorithm CreateAlgorithm(params double[] parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return parameters.Length <= Parameters.Count
            ? new(this, Parameters.Zip(parameters, (declared, value) => KeyValuePair.Create(declared.Name, value)).ToDictionary())
            : throw new ArgumentException($"{name} takes {(Parameters.Count == 0 ? "no parameter" : "fewer parameters")}.");
    }

    internal RuleVariant Variant(double traceDecay, Importance importance)
    {
        Func<RuleVariant> plain = Plain ?? throw new ArgumentException(
            $"The rule {name} is not loaded, or its source has changed. Give the file that it was learned with, with --rule.");
        bool isUsual = importance == DefaultImportance;
        return traceDecay != 0 && Traced is not null ? LazyInitializer.EnsureInitialized(ref _traced, Traced)
            : isUsual && Usual is not null ? LazyInitializer.EnsureInitialized(ref _usual, Usual)
            : LazyInitializer.EnsureInitialized(ref _plain, plain);
    }
}
