namespace RGtd.Cli;

internal sealed class SolveVerb : IVerb
{
    public const string Purpose =
        "Work out a policy's value from a log or a problem, and say whether it can be trusted.";

    private readonly Argument<string> _input;
    private readonly TableFlags _tables;
    private readonly SettingFlags _settings;
    private readonly Option<bool> _path;
    private readonly Option<bool> _theory;
    private readonly Option<int?> _horizon;
    private readonly Option<long> _seed;
    private readonly LogFlags _reading;
    private readonly ProblemFlags _problem;
    private readonly OutputFlags _output;

    public SolveVerb(Command command)
    {
        string help = $"{ProblemFlags.Help} Or a log, as for learn.";
        _input = command.AddArgument<string>("input", help, ArgumentArity.ExactlyOne);
        _tables = new(command, "A log or an edge list needs it; it replaces a problem file's own.");
        _settings = new(
            command,
            $"all, for their fixed points and, up to {SolveOutput.LargestWithRates} features, their rates",
            stepSizeDefault: null);
        _path = command.AddSwitch("--path", "Also solves for each power of ten from 0.01 up to the automatic c.");
        _theory = command.AddSwitch(
            "--theory",
            "For a log or many states, also prints the limit, the spectrum, the bounds and each algorithm's "
            + "fixed point.");
        _horizon = command.AddHorizon();
        _seed = command.AddSeed("--seed", "The seed of a log's bootstrap. Default: 0.");
        _reading = new(command, _tables);
        _problem = new(command, _tables);
        _output = new(command, "report.html, a page with the value and what it rests on, and results.json");
    }

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string input = parsed.GetRequiredValue(_input);
        _output.Check(parsed);
        parsed.Refuse("has no effect with --horizon.", parsed.Has(_horizon) ? [_path, _theory] : []);
        string[] ownRules = RuleLoader.Load(_settings.Rules(parsed, _tables.Input.Files(parsed)));
        SettingGrid grid = _settings.Read(parsed, ownRules);
        var options = new SolveOptions
        {
            C = grid.C is [var c, ..] ? c : null,
            Importance = grid.Importances is [var importance, ..] ? importance : Importance.All,
            TraceDecay = grid.TraceDecays is [var decay, ..] ? decay : 0,
            Seed = parsed.GetValue(_seed),
            Horizon = parsed.GetValue(_horizon),

            // Which sums an algorithm needs does not depend on c.
            Compared = SolveOutput.Compared(grid, c: 1, ofProblem: false),
        };

        using InputFile? file =
            input == "-" ? _tables.Input.Open(input, parsed, terminal) : _problem.Open(input, parsed);
        FiniteProblem? problem = file is null || ProblemFile.IsProblem(file) ? LoadProblem(input, file, parsed) : null;
        if (problem is { Targets.IsEmpty: false })
        {
            parsed.Refuse("needs one target: name it with --target.", _horizon);
            TargetsOutput targets = SolveEach(problem, options, grid, parsed, terminal, cancellation);
            return Deliver(parsed, terminal, () => SolveJson.Of(targets), targets.ToDocument(parsed.GetValue(_theory)));
        }

        LogFile? log = problem is null ? ReadLog(file!, parsed, terminal, cancellation) : null;
        IProgress<double> progress = ProgressPart.AfterReading(terminal);
        Solution Solve(SolveOptions each) => log is null
            ? new ProblemSolver(problem!, cancellation).Solve(each)
            : Solver.SolveLog(log, Discount(input, parsed), each, progress, cancellation);
        IEnumerable<double> traceDecays = grid.TraceDecays.DefaultIfEmpty().Distinct();
        Solution[] solutions = [.. traceDecays.Select(each => Solve(options with { TraceDecay = each }))];
        Solution solution = solutions[0];

        var output = new SolveOutput(solution, problem, grid, parsed.GetValue(_path))
        {
            ByTraceDecay = solutions.Length > 1 ? solutions : [],
            WithTheory = parsed.GetValue(_theory),
            Reading = log?.Reading,
            StateLabels = log?.StateLabels ?? problem?.StateLabels,
        };
        var document = new Document($"The target policy's value, from {problem?.FullName ?? LogFlags.NameOf(input)}")
        {
            Warnings = output.Warnings,
            Reasons = solution.StartValue?.Objections ?? [],
        };
        new SolveDocument(document, output).Add(parsed.GetValue(_theory), cancellation);
        return Deliver(parsed, terminal, () => SolveJson.Of(output), document);
    }

    private TargetsOutput SolveEach(
        FiniteProblem problem,
        SolveOptions options,
        SettingGrid grid,
        ParseResult parsed,
        Terminal terminal,
        CancellationToken cancellation)
    {
        SolveOutput Solve(FiniteProblem target, int place)
        {
            cancellation.ThrowIfCancellationRequested();
            terminal.Report((double)place / problem.Targets.Length);
            Solution solution = target.Naming(() => new ProblemSolver(target, cancellation).Solve(options));
            return new(solution, target, grid, parsed.GetValue(_path))
            {
                StateLabels = target.StateLabels,
                WithTheory = parsed.GetValue(_theory),
            };
        }

        return new(problem, [.. problem.Targets.Select(Solve)]);
    }

    private int Deliver(ParseResult parsed, Terminal terminal, Func<JsonMap> json, Document document)
    {
        document.Question(parsed);
        _output.Deliver(parsed, terminal, json, document);
        return Tool.Done;
    }

    private FiniteProblem LoadProblem(string input, InputFile? file, ParseResult parsed)
    {
        parsed.Refuse("applies only to a log.", _reading.All);
        return _problem.Read(input, file, parsed).Problem;
    }

    private LogFile ReadLog(InputFile file, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        parsed.Refuse("applies only to built-in problems.", _problem.All);
        parsed.Refuse("names a target of a problem. For a log, give the policy with --target-policy.", _problem.Target);
        return LogFile.Read(file, _reading.Read(parsed, Discount(file.Name, parsed), adjusts: true) with
        {
            Horizon = parsed.GetValue(_horizon),
            Progress = ProgressPart.OfReading(terminal),
            Cancellation = cancellation,
        });
    }

    private double Discount(string input, ParseResult parsed) => parsed.GetValue(_tables.Gamma)
        ?? throw new ArgumentException(
            $"--gamma is required: {input} is a log, and a log does not say how to discount.");
}
