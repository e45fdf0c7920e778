using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>The command that a result records must give that result again.</summary>
[TestClass]
public sealed partial class RepeatCommandTests
{
    // These choose where and how a result is delivered, and not what it is.
    private static readonly string[] WithoutEffect =
        ["--out", "--shard", "--pack", "--job", "--threads", "--json", "--help", "--keep"];

    public static IEnumerable<string> Experiments =>
    [
        "random --problem-seed 3 --algorithm rgtd,ridge,tdrc --c 2,auto --eta 0.3 --beta 0.5 "
            + "--step-size 0.01,2/(k+50)^0.7 --seed 5",
        "singular --condition-number 500 --start-scale 7 --step-ratio 0.5,2 --importance all --precision single",
        "singular --short-eigenvector --kernel generic --metrics rmspbe,parameterError --record-every 7",
        "walk-tabular --algorithm etd-beta,abtd --lambda 0.3,0.6 --follow-on-decay 0.2 --psi-max 3 "
            + "--rank-by final --fresh-runs 2",
        "boyan --algorithm td,tdc --for tdc:step-ratio=2^-1..2^1 --for td:step-size=0.02 --sampling trajectory",
        "collision --rule RULE --parameter eta=0.2,0.4",
        "EDGES --gamma 0.7 --features FEATURES --target-policy TARGET --behavior-policy BEHAVIOR",
        "IMPOSTOR --gamma 0.5 --encoding utf-8 --decimal-mark point --accept RGTD111",
        "four-rooms --target sw-west",
        "cliff --algorithm td,tdrc --backup sampled,greedy --for td:epsilon=0.2 --epsilon 0.05 --time-limit 30",
        "mountain-car --algorithm td --step-size 0.05 --episodes 2",
    ];

    [TestMethod]
    [DynamicData(nameof(Experiments))]
    public void TheRecordedCommandRepeatsTheResult(string experiment)
    {
        using var scratch = new Scratch();
        const string Edges = "0,0,0,1,1\n0,1,1,1,0\n1,0,0,1,2\n1,1,1,1,0\n";
        const string Impostor = """
            { "name": "baird", "gamma": 0.9, "transitions": [[0, 1], [1, 0]], "rewards": [1, 0] }
            """;
        var files = new Dictionary<string, string>
        {
            ["RULE"] = Sample.OfTheManual("rules/TdcRidge.cs"),
            ["EDGES"] = scratch.Write("it's a model.csv", Sample.EdgeHeader + Edges),
            ["FEATURES"] = scratch.Write("features.csv", "1.5\n2.5\n"),
            ["TARGET"] = scratch.Write("target.csv", "0.8,0.2\n0.7,0.3\n"),
            ["BEHAVIOR"] = scratch.Write("behavior.csv", "0.4,0.6\n0.5,0.5\n"),
            ["IMPOSTOR"] = scratch.Write("mine.json", Impostor),
        };
        string length = experiment.Contains("--episodes", StringComparison.Ordinal) ? "" : " --steps 50";
        string[] words = $"run {experiment} --runs 3{length} --json".Split(' ');
        ToolRun first = ToolRun.OfArguments([.. words.Select(word => files.GetValueOrDefault(word, word))]).Succeeded();

        MatchCollection recorded = ShellWord().Matches((string)first.Json["command"]!);
        string[] repeated = [.. recorded.Skip(1).Select(word => Unquoted(word.Value)), "--json"];
        Assert.AreEqual(first.Output, ToolRun.OfArguments(repeated).Succeeded().Output);
    }

    [TestMethod]
    public void TheseExperimentsUseEveryOption()
    {
        string help = ToolRun.Of("run --help").Output;
        IEnumerable<string> offered = OptionInHelp().Matches(help).Select(match => match.Groups[1].Value);
        string[] used = [.. Experiments.SelectMany(line => line.Split(' ')), "--runs", "--steps", .. WithoutEffect];
        Assert.IsGreaterThan(30, offered.Count());
        Assert.IsEmpty(offered.Except(used));
    }

    private static string Unquoted(string word) => QuotedPart().Replace(word, "$1$2");

    [GeneratedRegex(@"(?:'[^']*'|\\.|[^\s'\\])+")]
    private static partial Regex ShellWord();

    [GeneratedRegex(@"'([^']*)'|\\(.)")]
    private static partial Regex QuotedPart();

    [GeneratedRegex(@"^  (--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex OptionInHelp();
}
