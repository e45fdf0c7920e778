namespace RGtd.Simulation;

/// <summary>One experiment of the paper, run again.</summary>
public sealed class ReproductionSection
{
    internal ReproductionSection(
        string title, string description, IEnumerable<IEnumerable<string>> table, IEnumerable<Claim> claims)
    {
        Title = title;
        Description = description;
        Table = table;
        Claims = [.. claims];
    }

    /// <summary>Its name, from <see cref="Reproduction.Names"/>.</summary>
    public string Name { get; internal set; } = "";

    /// <summary>Its title.</summary>
    public string Title { get; }

    /// <summary>What was run.</summary>
    public string Description { get; }

    /// <summary>The results as text, header first. A cell's second line is the paper's figure.</summary>
    internal IEnumerable<IEnumerable<string>> Table { get; }

    /// <summary>The paper's claims about it.</summary>
    public ImmutableArray<Claim> Claims { get; }

    /// <summary>The runs behind the table.</summary>
    public ImmutableArray<ExperimentResult> Experiments => [.. Trials.Select(trial => trial.Result)];

    internal IReadOnlyList<Trial> Trials { get; init; } = [];

    /// <summary>The same trials under a choice that we did not keep.</summary>
    internal IReadOnlyList<Trial> Controls { get; init; } = [];

    internal Func<IEnumerable<Figure?>> Figures { get; init; } = () => [];

    /// <summary>For the toy example: θ(c) for each c.</summary>
    internal IReadOnlyList<SaddlePoint> Path { get; init; } = [];
}
