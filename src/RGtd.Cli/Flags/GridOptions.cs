using System.Text.Json;
using static RGtd.Cli.PropertyOptions<RGtd.SettingGrid>;
using GridOption = RGtd.Cli.PropertyOption<RGtd.SettingGrid>;

namespace RGtd.Cli;

/// <summary>The lists of a grid of settings, as options.</summary>
internal static class GridOptions
{
    public static GridOption Algorithms { get; } = List(
        "algorithm",
        $"Any of {string.Join(", ", Algorithm.Names)}, or a rule of yours.",
        name => name,
        grid => grid.Algorithms,
        (grid, names) => grid with { Algorithms = names });

    public static GridOption C { get; } = List(
        "c",
        "R-GTD's c: a number, or auto. Too small a c shrinks the values. Default: auto, but run tunes it.",
        ParseC,
        grid => grid.C.Select(c => (object?)c ?? "auto"),
        (grid, values) => grid with { C = values });

    public static GridOption Precision { get; } = Choice<Precision>(
        "precision",
        "Single has twice the lanes, and about 7 digits. Default: double.",
        grid => grid.Precision,
        (grid, precision) => grid with { Precision = precision });

    public static GridOption StepSizes { get; } = List(
        "step-size",
        "Like 0.01, 2^-5, the range 2^-8..2^-2, or '0.5/(k+100)^0.75', where k counts the updates.",
        StepSize.Parse,
        grid => grid.StepSizes,
        (grid, values) => grid with { StepSizes = values });

    private static GridOption[] AfterParameters { get; } =
    [
        List(
            "lambda",
            "The decay of eligibility traces, from 0 to 1. Default: 0.",
            Values.Number,
            grid => grid.TraceDecays,
            (grid, values) => grid with { TraceDecays = values }),
        Precision,
        StepSizes,
        List(
            "step-ratio",
            "The step size of the auxiliary weights over that of theta. Default: 1.",
            Values.Number,
            grid => grid.StepRatios,
            (grid, values) => grid with { StepRatios = values }),
        List(
            "importance",
            "What the importance ratio multiplies. next: the reward and the next value. all: the whole update. "
                + "mixed: the TD error, but not GTD2's gradient. Default: each algorithm's own.",
            Values.Choice<Importance>,
            grid => grid.Importances,
            (grid, forms) => grid with { Importances = forms }) with { ValueName = Values.Choices<Importance>("|") },
    ];

    /// <summary>Those that only <c>run</c> has.</summary>
    public static GridOption[] OfControl { get; } =
    [
        List(
            "backup",
            "Learns action values, toward those of the next action that is sampled (Sarsa), expected "
            + "(Expected Sarsa) or greedy (Q-learning). Default: none, or expected where the problem is for control.",
            Values.Choice<Backup>,
            grid => grid.Backups,
            (grid, backups) => grid with { Backups = backups }),
        List(
            "epsilon",
            "In control, the chance of a random action in place of a greedy one. Default: 0.1.",
            Values.Number,
            grid => grid.Epsilons,
            (grid, values) => grid with { Epsilons = values }),
    ];

    /// <summary>Those that the command line has. Other parameters go through <c>--parameter</c>.</summary>
    public static GridOption[] All { get; } = [.. With(SettingGrid.ParameterNames)];

    /// <summary>The lists that a grid has, by name and as text.</summary>
    public static IEnumerable<(string Name, string Text)> Spell(SettingGrid grid) =>
        With(grid.Parameters.Keys.Order(StringComparer.Ordinal))
            .Select(option => (option.Name, Text: option.Spell(grid)))
            .Where(list => list.Text.Length > 0);

    /// <summary>One of <see cref="All"/>, or else the parameter of that name.</summary>
    public static GridOption Named(string name) => Array.Find(All, option => option.Name == name) ?? Parameter(name);

    public static GridOption Parameter(string name) => List(
        SettingGrid.ParameterNames.Contains(name) ? JsonNamingPolicy.KebabCaseLower.ConvertName(name) : name,
        SettingGrid.ParameterNames.Contains(name) ? Describe(name) : "",
        Values.Number,
        grid => grid.Parameters.GetValueOrDefault(name, []),
        (grid, values) => grid with { Parameters = grid.Parameters.ToImmutableDictionary().SetItem(name, values) });

    private static IEnumerable<GridOption> With(IEnumerable<string> parameters) =>
        [Algorithms, C, .. parameters.Select(Parameter), .. AfterParameters, .. OfControl];

    private static double? ParseC(string text) =>
        text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null : Guard.Positive(Values.Number(text), "c");

    private static string Describe(string parameter)
    {
        string[] users = [.. Algorithm.Names.Where(name => Algorithm.ParameterNameOf(name) == parameter)];
        double? standard = Algorithm.FromName(users[0]).Parameter;
        string meaning = parameter switch
        {
            "followOnDecay" => "The decay of the follow-on trace",
            "psiMax" => "The largest psi",
            _ => "The weight of the penalty",
        };
        return $"{meaning} in {string.Join(" and ", users)}. Default: {standard}.";
    }
}
