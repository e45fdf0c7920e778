namespace RGtd.Cli;

/// <summary>The options that choose algorithms and their settings. Each takes a list.</summary>
internal sealed class SettingFlags
{
    private readonly Option<string[]> _algorithm;
    private readonly Option<double?[]> _c;
    private readonly Option<StepSize[]>? _stepSize;
    private readonly Option<double[]> _stepRatio;
    private readonly Dictionary<string, Option<double[]>> _parameters;
    private readonly Option<Importance[]> _importance;

    /// <param name="command">The command to add them to.</param>
    /// <param name="algorithmDefault">What happens without an algorithm.</param>
    /// <param name="stepSizeDefault">What happens without a step size; null if the command takes none.</param>
    public SettingFlags(Command command, string algorithmDefault, string? stepSizeDefault)
    {
        _algorithm = command.AddList(
            "--algorithm", $"Any of {string.Join(", ", Algorithm.Names)}. Default: {algorithmDefault}.", name => name);
        _c = command.AddList(
            "--c", "R-GTD's c: a number, or auto. Too small a c shrinks the values. Default: auto.", ParseC);
        if (stepSizeDefault is not null)
        {
            _stepSize = command.AddList(
                "--step-size",
                $"Like 0.01, 2^-5, '1/(k+30)' or '0.5/(k+100)^0.75'. Default: {stepSizeDefault}.",
                StepSize.Parse);
        }

        _stepRatio = command.AddList(
            "--step-ratio", "The step size of the auxiliary weights over that of theta. Default: 1.", Values.Number);
        _parameters = SettingGrid.ParameterNames.ToDictionary(
            name => name, name => command.AddList("--" + name, Describe(name), Values.Number));
        _importance = command.AddList(
            "--importance",
            "Whether rho weights the reward and next value only, or the whole TD error. Default: each algorithm's own.",
            Values.Choice<Importance>);
        _importance.HelpName = Values.Choices<Importance>("|");
    }

    public SettingGrid Read(ParseResult parsed) => new()
    {
        Algorithms = parsed.GetList(_algorithm),
        C = parsed.GetList(_c),
        StepSizes = parsed.GetList(_stepSize),
        StepRatios = parsed.GetList(_stepRatio),
        Parameters = _parameters.ToDictionary(flag => flag.Key, IReadOnlyList<double> (flag) => parsed.GetList(flag.Value)),
        Importances = parsed.GetList(_importance),
    };

    private static double? ParseC(string text) =>
        text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null : Guard.Positive(Values.Number(text), "c");

    private static string Describe(string parameter)
    {
        string[] users = [.. Algorithm.Names.Where(name => Algorithm.ParameterNameOf(name) == parameter)];
        double? standard = Algorithm.FromName(users[0]).Parameter;
        return $"The weight of the penalty in {string.Join(" and ", users)}. Default: {standard}.";
    }
}
