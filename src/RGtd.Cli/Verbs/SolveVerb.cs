namespace RGtd.Cli;

internal sealed class SolveVerb(FlagSet flags, TableFlags tables, Terminal terminal)
{
    public const string Purpose =
        "Work out a policy's value from a log or a problem, and say whether it can be trusted.";
    public const string GammaUse = "A log or an edge list needs it; it replaces a problem file's own.";

    private readonly Flag<string> _input =
        flags.Argument<string>("input", $"{ProblemFlags.Help} Or a log, as for learn.");
    private readonly SettingFlags _settings = new(
        flags,
        $"all, for their fixed points and, up to {SolveOutput.LargestWithRates} features, their rates",
        stepSizeDefault: null);
    private readonly Flag<bool> _path =
        flags.Switch("--path", "Also solves for each power of ten from 0.01 up to the automatic c.");
    private readonly Flag<bool> _theory = flags.Switch(
        "--theory",
        "For a log or many states, also prints the limit, the spectrum, the bounds and each algorithm's fixed point.");
    private readonly Flag<int?> _horizon = flags.Horizon();
    private readonly Flag<long> _seed = flags.Seed("--seed", "The seed of a log's bootstrap.");
    private readonly LogFlags _reading = new(flags.NewGroup(), tables);
    private readonly ProblemFlags _problem = new(flags, tables);
    private readonly OutputFlags _output =
        new(flags, terminal, "report.html, a page with the value and what it rests on, and results.json");

    private SettingGrid Grid => field ??= _settings.Read(RuleLoader.Load(_settings.Rules(tables.Input.Files)));

    public int Run(CancellationToken cancellation)
    {
        _output.Check();
        _horizon.Excludes("has no effect with --horizon.", _path, _theory);
        var options = new SolveOptions
        {
            C = Grid.C is [var c, ..] ? c : null,
            Importance = Grid.Importances is [var importance, ..] ? importance : Importance.All,
            TraceDecay = Grid.TraceDecays is [var decay, ..] ? decay : 0,
            Seed = _seed.Value,
            Horizon = _horizon.Value,

            // Which sums an algorithm needs does not depend on c.
            Compared = SolveOutput.Compared(Grid, c: 1, ofProblem: false),
        };

        string input = _input.Value;
        using InputFile? file = input == "-" ? tables.Input.Open(input, terminal) : _problem.Open(input);
        if (file is not null && !ProblemFile.IsProblem(file))
        {
            return SolveLog(file, options, cancellation);
        }

        Flag.Refuse("applies only to a log.", _reading.All);
        FiniteProblem problem = _problem.Read(input, file).Problem;
        return problem.Targets.IsEmpty
            ? SolveAtEachDecay(options, new ProblemSolver(problem, cancellation).Solve, log: null, cancellation)
            : SolveTargets(problem, options, cancellation);
    }

    private int SolveLog(InputFile file, SolveOptions options, CancellationToken cancellation)
    {
        Flag.Refuse("applies only to built-in problems.", _problem.ForBuiltIns);
        Flag.Refuse("names a target of a problem. For a log, give the policy with --target-policy.", _problem.Target);
        double gamma = tables.Gamma.Value ?? throw new ArgumentException(
            $"--gamma is required: {file.Name} is a log, and a log does not say how to discount.");
        LogOptions reading = _reading.Read(gamma, adjusts: true, terminal, cancellation);
        LogFile log = LogFile.Read(file, reading with { Horizon = _horizon.Value });
        Solution Solve(SolveOptions each) => Solver.SolveLog(log, gamma, each, terminal.AfterReading, cancellation);
        return SolveAtEachDecay(options, Solve, log, cancellation);
    }

    private int SolveAtEachDecay(
        SolveOptions options, Func<SolveOptions, Solution> solve, LogFile? log, CancellationToken cancellation)
    {
        IEnumerable<double> traceDecays = Grid.TraceDecays.DefaultIfEmpty().Distinct();
        Solution[] solutions = [.. traceDecays.Select(each => solve(options with { TraceDecay = each }))];
        var output = new SolveOutput(solutions, log, Grid, _path.Value, _theory.Value);
        string subject = output.Problem?.FullName ?? LogFlags.NameOf(_input.Value);
        var document = new Document($"The target policy's value, from {subject}")
        {
            Warnings = output.Warnings,
            Reasons = output.Solution.StartValue?.Objections ?? [],
        };
        new SolveDocument(document, output).Add(_theory.Value, cancellation);
        document.Question(flags.Parsed);
        return _output.Deliver(() => SolveJson.Of(output), document);
    }

    private int SolveTargets(FiniteProblem problem, SolveOptions options, CancellationToken cancellation)
    {
        SolveOutput Solve(FiniteProblem target, int place)
        {
            cancellation.ThrowIfCancellationRequested();
            terminal.Report((double)place / problem.Targets.Length);
            Solution solution = target.Naming(() => new ProblemSolver(target, cancellation).Solve(options));
            return new([solution], log: null, Grid, _path.Value, _theory.Value);
        }

        Flag.Refuse("needs one target: name it with --target.", _horizon);
        var output = new TargetsOutput(problem, [.. problem.Targets.Select(Solve)]);
        Document document = output.ToDocument();
        document.Question(flags.Parsed);
        return _output.Deliver(output.ToJson, document);
    }
}
