using RGtd.Kernels;

namespace RGtd.Cli;

/// <summary>The options that choose algorithms and their settings. Each takes a list.</summary>
/// <param name="algorithmDefault">What happens without an algorithm.</param>
/// <param name="stepSizeDefault">What happens without a step size; null if the command takes none.</param>
/// <param name="hasControl">Whether it can learn action values.</param>
internal sealed class SettingFlags(
    FlagSet flags, string algorithmDefault, string? stepSizeDefault, bool hasControl = false)
{
    private readonly Flag<Func<SettingGrid, SettingGrid>>[] _lists =
    [
        .. from option in GridOptions.All
           where stepSizeDefault is not null || (option != GridOptions.StepSizes && option != GridOptions.Precision)
           where hasControl || !GridOptions.OfControl.Contains(option)
           let standard = option == GridOptions.Algorithms ? algorithmDefault
               : option == GridOptions.StepSizes ? stepSizeDefault
               : null
           let help = standard is null ? option.Help : $"{option.Help} Default: {standard}."
           select (option with { Help = help }).AddTo(flags),
    ];

    private readonly Flag<string[]> _rules = flags.Repeated(
        "--rule", "file.cs", "Compiles and runs your own rules, which are then the default algorithms.");

    private readonly Flag<string[]> _parameters =
        flags.Repeated("--parameter", "name=list", "Values of any rule's parameter, as in eta=0.1,1.");

    /// <summary>The lists of <c>--for</c>, by the algorithm that they are for.</summary>
    public static Dictionary<string, SettingGrid> ReadOwnLists(IEnumerable<string> given)
    {
        Dictionary<string, SettingGrid> grids = new(StringComparer.OrdinalIgnoreCase);
        foreach (string text in given)
        {
            if (text.Split(':', 2) is not [var algorithms, var rest] || rest.Split('=', 2) is not [var name, var list])
            {
                throw new ArgumentException(
                    $"--for: '{text}' must be ALGORITHMS:OPTION=LIST, as in tdc:step-ratio=1,4.");
            }

            foreach (string algorithm in algorithms.Split(',', StringSplitOptions.TrimEntries))
            {
                grids[algorithm] = OwnOption(algorithm, name).Parse(list)(grids.GetValueOrDefault(algorithm, new()));
            }
        }

        return grids;
    }

    /// <summary>The texts that <see cref="ReadOwnLists"/> takes.</summary>
    public static IEnumerable<string> SpellOwnLists(SettingGrid grid) =>
        from own in grid.ByAlgorithm
        from list in GridOptions.Spell(own.Value)
        select $"{own.Key}:{list.Name}={list.Text}";

    public RuleSource[] Rules(InputFiles files) => Array.ConvertAll(_rules.Value, path => RuleLoader.Read(path, files));

    /// <param name="algorithms">Those to run where it names none.</param>
    public SettingGrid Read(string[] algorithms)
    {
        SettingGrid grid = PropertyOptions<SettingGrid>.Changed(new() { Algorithms = algorithms }, _lists);
        return _parameters.Value.Aggregate(grid, WithParameter);
    }

    private static SettingGrid WithParameter(SettingGrid grid, string pair)
    {
        if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var list])
        {
            throw new ArgumentException($"--parameter: '{pair}' must be NAME=LIST, as in eta=0.1,1.");
        }

        PropertyOption<SettingGrid> option = name == "c" ? GridOptions.C : GridOptions.Parameter(name);
        return option.Spell(grid) == ""
            ? option.Parse(list)(grid)
            : throw new ArgumentException($"{name} is given twice, by --parameter or by its own option.");
    }

    private static PropertyOption<SettingGrid> OwnOption(string algorithm, string name)
    {
        IEnumerable<PropertyOption<SettingGrid>> parameters =
            from parameter in RuleRegistry.Find(algorithm).Parameters
            let option = GridOptions.Parameter(parameter.Name)
            where parameter.Name == name || option.Name == name
            select option;
        bool isOfControl = name is "backup" or "epsilon" && !parameters.Any();
        return isOfControl || name is "c" or "lambda" or "step-size" or "step-ratio" or "importance"
            ? GridOptions.Named(name)
            : parameters.FirstOrDefault()
                ?? throw new ArgumentException($"--for: {algorithm} has no option or parameter '{name}'.");
    }
}
