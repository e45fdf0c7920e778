namespace RGtd.Cli;

/// <summary>The options that say where a result goes, and the one way by which it gets there.</summary>
/// <param name="files">What it writes to a folder; null if it has no report.</param>
internal sealed class OutputFlags(Command command, string? files = null)
{
    public const string OfExperiments = "results.json, runs.csv, curves.csv and report.html";

    private readonly Option<bool> _json =
        command.AddSwitch("--json", "Prints one JSON object, and nothing else, on standard output.");

    public Option<string?> Out { get; } =
        files is null ? new("--out") : command.AddText("--out", "folder", $"Where to write {files}.");

    /// <summary>Where the Python package gets the data of an experiment for which no report is wanted.</summary>
    public Option<string?> Tables { get; } =
        files == OfExperiments ? Hidden(command.AddText("--tables", "folder", "")) : new("--tables");

    public bool AsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <summary>Refuses, before any work is done, a folder that the report could not go to.</summary>
    public void Check(ParseResult parsed)
    {
        if (OutputPaths.Folder(Out, parsed) is { } folder)
        {
            ReportFolder.Announce(folder, hasTables: files == OfExperiments);
        }
    }

    /// <summary>Says what a command did that has no other result.</summary>
    public int Status(ParseResult parsed, Terminal terminal, string note, JsonMap json)
    {
        terminal.Note(note);
        if (AsJson(parsed))
        {
            terminal.Json(json);
        }

        return Tool.Done;
    }

    /// <summary>Prints a result and its warnings, and saves its report. Only what is asked for is worked out.</summary>
    public void Deliver(
        ParseResult parsed,
        Terminal terminal,
        Func<JsonMap> json,
        Document document,
        NamedExperiment[]? experiments = null)
    {
        var keys = new Lazy<JsonMap>(json);
        if (AsJson(parsed))
        {
            terminal.Json(keys.Value);
        }
        else
        {
            terminal.Line(DocumentText.Of(document));
        }

        // On a screen, the reasons of a verdict have just been read.
        bool showedReasons = terminal.IsOneScreen && !AsJson(parsed);
        IEnumerable<Finding> unsaid = document.Warnings.Except(showedReasons ? document.Reasons : []);
        terminal.Warn(unsaid.Select(each => $"{each.Code}: {each.Message}"));
        if (parsed.Has(Out) && parsed.GetValue(Out) is { } folder)
        {
            ReportFolder.Save(folder, keys.Value, document, experiments);
            terminal.Note($"Wrote {Path.Combine(folder, "report.html")}, with the data beside it.");
        }
    }

    /// <returns>The exit code.</returns>
    public int Deliver(ParseResult parsed, Terminal terminal, ExperimentResult result, CancellationToken cancellation)
    {
        // They would be made when first read, but then without progress or a way to stop.
        result.Ranking.FreshRecords(terminal, cancellation);
        Document document = ExperimentDocument.Of(result);
        IEnumerable<BestSetting> tuned =
            result.Best.Where(best => result.Plan.TunedRules.Contains(best.Setting.Algorithm.Name));
        string choices = string.Join('\n', tuned.Select(best => $"chose: {Spelling.Of(best.Setting)}"));
        document.InTerminal(text => text.Paragraph(choices, Tone.Line));
        if (AsJson(parsed) && choices.Length > 0)
        {
            terminal.Note(choices);
        }

        Deliver(parsed, terminal, new ExperimentJson(result).Results, document, [new("", result)]);
        if (parsed.GetValue(Tables) is { } folder)
        {
            ReportFolder.SaveTables(folder, result);
        }

        return result.Results.All(setting => setting.DivergedRuns == result.Runs) ? Tool.Diverged : Tool.Done;
    }

    private static Option<string?> Hidden(Option<string?> option)
    {
        option.Hidden = true;
        return option;
    }
}
