using RGtd.Analysis;
using RGtd.Data;

namespace RGtd.Cli;

internal sealed class SolveVerb : Verb
{
    // Above this, the eigenvalues behind each algorithm's rate take longer than all the rest.
    private const int LargestByDefault = 64;

    private readonly Argument<string> _input;
    private readonly TableFlags _tables;
    private readonly SettingFlags _settings;
    private readonly Option<bool> _path;
    private readonly Flag _seed;
    private readonly LogFlags _reading;
    private readonly ProblemFlags _problem;
    private readonly Option<bool> _json;

    public SolveVerb()
        : base("solve", "Work out the exact answers for a problem or a log, and say how far they can be trusted.")
    {
        _input = Argument<string>("input", $"{ProblemFlags.Help} Or a log, as for learn.", ArgumentArity.ExactlyOne);
        _tables = new(Command, "A log or an edge list needs it; it replaces a problem file's own.");
        _settings = new(Command, $"all, for their fixed points and, up to {LargestByDefault} features, their rates", null);
        _path = Flag.Switch(Command, "--path", "Also solves for each power of ten from 0.01 up to the automatic c.");
        _seed = new(Command, "--seed", "number", "The seed of a log's bootstrap. Default: 0.");
        (_reading, _problem, _json) = (new(Command, _tables), new(Command, _tables), JsonSwitch());
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string input = parsed.GetRequiredValue(_input);
        SettingGrid grid = _settings.Read(parsed);
        var options = new SolveOptions { C = grid.C is [var first, ..] ? first : null, Importance = grid.Importances is [var form, ..] ? form : Importance.All, Seed = _seed.Seed(parsed) };
        FiniteProblem? problem = null;
        Solution solution;
        if (ProblemFlags.NamesProblem(input))
        {
            Flag.Refuse(parsed, "applies only to a log.", _reading.All);
            solution = Solver.Solve(problem = _problem.Load(input, parsed), options);
        }
        else
        {
            Flag.Refuse(parsed, "applies only to built-in problems.", _problem.All);
            using LogFile log = _reading.Open(input, parsed, terminal);
            double gamma = _tables.Gamma.Number(parsed) ?? throw new ArgumentException($"--gamma is required: {input} is a log, and a log does not say how to discount.");
            solution = Solver.SolveLog(log, gamma, options, terminal, cancellation);
        }

        ClosedForm closed = solution.ClosedForm;
        double[] asked = [.. grid.C.Select(c => c ?? closed.AutomaticC).Distinct()];
        IEnumerable<double> decades = Enumerable.Range(-2, 40).Select(power => Math.Pow(10, power)).TakeWhile(c => c < closed.AutomaticC).Append(closed.AutomaticC);
        double[] path = parsed.GetValue(_path) ? [.. asked.Union(decades).Order()] : asked.Length > 1 ? asked : [];
        SettingGrid compared = grid with { Algorithms = grid.Algorithms.Count > 0 ? grid.Algorithms : Algorithm.Names, C = [solution.SaddlePoint.C], Importances = [options.Importance], StepSizes = [StepSize.Constant(1)] };
        var output = new SolveOutput(solution, problem, path, [.. compared.Expand().Select(setting => setting.Algorithm)], grid.Algorithms.Count > 0 || closed.FeatureCount <= LargestByDefault)
        {
            Warnings = [.. solution.Findings.Union(asked.SelectMany(solution.FindingsFor))],
        };
        if (parsed.GetValue(_json))
        {
            terminal.Json("rgtd-solve", json => SolveJson.Write(json, output));
        }
        else
        {
            SolveText.Print(terminal, output);
        }

        terminal.Warn(output.Warnings.Messages());
        return Tool.Done;
    }
}
