using System.Text.Json;
using RGtd.Data;
using RGtd.Simulation;

namespace RGtd.Cli;

/// <summary>The inverse of parsing: spells settings and experiments as the words that a shell would be given.</summary>
internal sealed class Spelling
{
    private readonly List<string> _words = [];

    /// <summary>The flags that give a setting.</summary>
    public static string Of(Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        var line = new Spelling();
        line.Add("algorithm", [algorithm.Name]);
        foreach ((string name, double value) in algorithm.Parameters)
        {
            line.AddParameter(name, [value]);
        }

        if (algorithm.TraceDecay != 0)
        {
            line.Add("lambda", [algorithm.TraceDecay]);
        }

        line._words.AddRange("--step-size", Of(setting.StepSize));
        line.Add("precision", [algorithm.Precision == Precision.Double ? null : algorithm.Precision.ToName()]);
        if (algorithm.StepRatio != 1)
        {
            line.Add("step-ratio", [algorithm.StepRatio]);
        }

        if (algorithm.Importance != algorithm.Rule.DefaultImportance)
        {
            line.Add("importance", [algorithm.Importance.ToName()]);
        }

        return line.ToString();
    }

    public static string AsGiven(ParseResult parsed)
    {
        IEnumerable<string> words = parsed.Tokens.Select(token => Quoted(token.Value));
        return string.Join(' ', words.Prepend("rgtd"));
    }

    /// <summary>The command that repeats an experiment on a finite problem.</summary>
    public static string Of(Experiment experiment, IEnumerable<string> ruleFiles)
    {
        var line = new Spelling();

        // The paper's experiments are on built-in problems, whose names carry their flags.
        IEnumerable<string>? ofName = experiment.Problem?.Name.Split(' ');
        IEnumerable<string> problem = experiment.Source.IsEmpty ? ofName! : experiment.Source;
        line._words.AddRange(["rgtd", "run", .. problem.Select(Quoted)]);
        line._words.AddRange(ruleFiles.SelectMany(file => (string[])["--rule", Quoted(file)]));
        line.Add(experiment.Grid);
        line.Add("metrics", experiment.Metrics.Select(metric => metric.Key()));
        line.Add("runs", [experiment.Runs]);
        line.Add("steps", [experiment.Steps]);
        line.Add("seed", [experiment.Seed]);
        line.Add("sampling", [experiment.Sampling?.ToName()]);
        line.Add("record-every", [experiment.RecordEvery]);
        line.Add("kernel", [experiment.Kernel == KernelChoice.Auto ? null : experiment.Kernel.ToName()]);
        line.Add("fresh-runs", [experiment.FreshRuns]);
        return RankedBy(line.ToString(), experiment.RankBy);
    }

    /// <summary>Such a command, with the settings ranked another way.</summary>
    public static string RankedBy(string command, RankBy rankBy)
    {
        const string ByFinal = " --rank-by final";
        string byAverage = command.EndsWith(ByFinal, StringComparison.Ordinal) ? command[..^ByFinal.Length] : command;
        return rankBy == RankBy.Final && command.Length > 0 ? byAverage + ByFinal : byAverage;
    }

    /// <summary>The option of a built-in parameter, without its dashes.</summary>
    public static string FlagOf(string parameter) => JsonNamingPolicy.KebabCaseLower.ConvertName(parameter);

    /// <summary>The values with commas between them, as an option takes them.</summary>
    public static string List<T>(IEnumerable<T> values) =>
        string.Join(',', values.Select(value => Invariant($"{value}")));

    public override string ToString() => string.Join(' ', _words);

    private static string Of(StepSize stepSize) => stepSize.IsConstant && double.IsPow2(stepSize.Scale)
        ? $"2^{Math.ILogB(stepSize.Scale)}"
        : Quoted(stepSize.ToString());

    private static string Quoted(string word) => ShellWord.Of(word, plainMarks: ".,-+_/");

    private void Add(SettingGrid grid)
    {
        Add("algorithm", grid.Algorithms);
        Add("c", grid.C.Select(c => (object?)c ?? "auto"));
        var sorted = grid.Parameters.OrderBy(pair => pair.Key, StringComparer.Ordinal);
        foreach ((string name, IReadOnlyList<double> values) in sorted)
        {
            AddParameter(name, values);
        }

        Add("lambda", grid.TraceDecays);
        Add("precision", [grid.Precision?.ToName()]);
        Add("step-size", grid.StepSizes);
        Add("step-ratio", grid.StepRatios);
        Add("importance", grid.Importances.Select(EnumNames.ToName));
        foreach (string list in grid.ByAlgorithm.SelectMany(pair => OwnLists.Spell(pair.Key, pair.Value)))
        {
            _words.AddRange("--for", Quoted(list));
        }
    }

    private void AddParameter(string name, IReadOnlyList<double> values)
    {
        if (name == "c" || SettingGrid.ParameterNames.Contains(name))
        {
            Add(FlagOf(name), values);
        }
        else if (values.Count > 0)
        {
            _words.AddRange("--parameter", Quoted($"{name}={List(values)}"));
        }
    }

    /// <summary>Adds an option with a list, unless the list is empty.</summary>
    private void Add<T>(string flag, IEnumerable<T> values)
    {
        string list = List(values);
        if (list.Length > 0)
        {
            _words.AddRange("--" + flag, Quoted(list));
        }
    }
}
