namespace RGtd.Cli;

/// <summary>The inverse of parsing: spells settings and experiments as the words that a shell would be given.</summary>
internal static class Spelling
{
    /// <summary>The flags that give a setting.</summary>
    public static string Of(Setting setting)
    {
        (Algorithm algorithm, StepSize step) = setting;
        bool isPowerOfTwo = step.IsConstant && double.IsPow2(step.Scale);
        string?[] flags =
        [
            Flag("algorithm", algorithm.Name),
            .. from parameter in algorithm.Parameters
               select OfList(GridOptions.Parameter(parameter.Key).Name, Values.Spell(parameter.Value)),
            algorithm.Backup is { } backup ? $"{Flag("backup", backup)} {Flag("epsilon", algorithm.Epsilon)}" : null,
            algorithm.TraceDecay == 0 ? null : Flag("lambda", algorithm.TraceDecay),
            isPowerOfTwo ? $"--step-size 2^{Math.ILogB(step.Scale)}" : Flag("step-size", step),
            algorithm.Precision == Precision.Double ? null : Flag("precision", algorithm.Precision),
            algorithm.StepRatio == 1 ? null : Flag("step-ratio", algorithm.StepRatio),
            algorithm.Importance == algorithm.Rule.DefaultImportance ? null : Flag("importance", algorithm.Importance),
        ];
        return string.Join(' ', flags.OfType<string>());
    }

    public static string AsGiven(ParseResult parsed)
    {
        IEnumerable<string> words = parsed.Tokens.Select(token => Quoted(token.Value));
        return string.Join(' ', words.Prepend("rgtd"));
    }

    /// <summary>An experiment with the command that repeats it, which spells out the defaults.</summary>
    /// <param name="problem">The words that name its problem.</param>
    public static Experiment WithCommand(Experiment experiment, string[] problem, IEnumerable<string> ruleFiles)
    {
        Experiment settled = experiment.WithDefaults();
        string?[] words =
        [
            "rgtd run",
            .. problem.Select(Quoted),
            .. ruleFiles.Select(file => Flag("rule", file)),
            .. GridOptions.Spell(settled.Grid).Select(list => OfList(list.Name, list.Text)),
            .. SettingFlags.SpellOwnLists(settled.Grid).Select(list => Flag("for", list)),
            .. ExperimentFlags.Options.Select(option => Flag(option.Name, option.Spell(settled))),
        ];
        return experiment with { Command = string.Join(' ', words.OfType<string>()), Source = [.. problem] };
    }

    /// <summary>Such a command, with the settings ranked another way.</summary>
    public static string RankedBy(string command, RankBy rankBy)
    {
        const string ByFinal = " --rank-by final";
        string byAverage = command.EndsWith(ByFinal, StringComparison.Ordinal) ? command[..^ByFinal.Length] : command;
        return rankBy == RankBy.Final && command.Length > 0 ? byAverage + ByFinal : byAverage;
    }

    private static string Quoted(string word) => ShellWord.Of(word, plainMarks: ".,-+_/");

    /// <summary>Null where there is no value.</summary>
    private static string? Flag(string name, object value) =>
        Values.Spell(value) is [_, ..] text ? $"--{name} {Quoted(text)}" : null;

    private static string? OfList(string name, string list) =>
        GridOptions.All.Any(option => option.Name == name) ? Flag(name, list) : Flag("parameter", $"{name}={list}");
}
