namespace RGtd.Cli;

/// <summary>The options that choose algorithms and their settings. Each takes a list.</summary>
internal sealed class SettingFlags
{
    private readonly Flag _algorithm;
    private readonly Flag _c;
    private readonly Flag? _stepSize;
    private readonly Flag _stepRatio;
    private readonly Flag[] _parameters;
    private readonly Flag _importance;

    /// <param name="command">The command to add them to.</param>
    /// <param name="algorithmDefault">What happens without an algorithm.</param>
    /// <param name="stepSizeDefault">What happens without a step size; null if the command takes none.</param>
    public SettingFlags(Command command, string algorithmDefault, string? stepSizeDefault)
    {
        _algorithm = new(command, "--algorithm", "list", $"Any of {string.Join(", ", Algorithm.Names)}. Default: {algorithmDefault}.");
        _c = new(command, "--c", "list", "R-GTD's c: a number, or auto. Too small a c shrinks the values. Default: auto.");
        _stepSize = stepSizeDefault is null ? null : new(command, "--step-size", "list", $"Like 0.01, 2^-5, '1/(k+30)' or '0.5/(k+100)^0.75'. Default: {stepSizeDefault}.");
        _stepRatio = new(command, "--step-ratio", "list", "The step size of the auxiliary weights over that of theta. Default: 1.");
        _parameters = [.. SettingGrid.ParameterNames.Select(name => new Flag(command, "--" + name, "list", Describe(name)))];
        _importance = new(command, "--importance", "next|all", "Whether rho weights the reward and next value only, or the whole TD error. Default: each algorithm's own.");
    }

    /// <summary>The flags that give a setting.</summary>
    public static string Spell(Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        string stepSize = setting.StepSize is { Power: 0, Scale: var scale } ? (double.IsPow2(scale) ? $"2^{Math.ILogB(scale)}" : $"{scale}") : $"'{setting.StepSize}'";
        return $"--algorithm {algorithm.Name}{(algorithm.Parameter is null ? "" : $" --{algorithm.ParameterName} {algorithm.Parameter}")} --step-size {stepSize}"
            + (algorithm.StepRatio == 1 ? "" : $" --step-ratio {algorithm.StepRatio}")
            + (algorithm.Importance == Algorithm.FromName(algorithm.Name, algorithm.Parameter).Importance ? "" : $" --importance {algorithm.Importance.ToString().ToLowerInvariant()}");
    }

    public SettingGrid Read(ParseResult parsed) => new()
    {
        Algorithms = _algorithm.List(parsed, name => name),
        C = _c.List(parsed, text => text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null : Algorithm.RGtd(Flag.ParseNumber(text)).Parameter),
        StepSizes = _stepSize?.List(parsed, StepSize.Parse) ?? [],
        StepRatios = _stepRatio.List(parsed, Flag.ParseNumber),
        Parameters = _parameters.ToDictionary(flag => flag.Name[2..], IReadOnlyList<double> (flag) => flag.List(parsed, Flag.ParseNumber)),
        Importances = _importance.List(parsed, Flag.ParseChoice<Importance>),
    };

    private static string Describe(string parameter)
    {
        Algorithm[] users = [.. Algorithm.Names.Where(name => Algorithm.ParameterNameOf(name) == parameter).Select(name => Algorithm.FromName(name))];
        return $"The weight of the penalty in {string.Join(" and ", users.Select(user => user.Name))}. Default: {users[0].Parameter}.";
    }
}
