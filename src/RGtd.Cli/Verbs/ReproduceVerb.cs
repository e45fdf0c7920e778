using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class ReproduceVerb : Verb
{
    private readonly Argument<string?> _name;
    private readonly Flag _out;
    private readonly Flag _seed;
    private readonly Flag _threads;
    private readonly Option<bool> _json;

    public ReproduceVerb()
        : base("reproduce", "Run the R-GTD paper's experiments again, and set the results beside its figures and claims.")
    {
        _name = Argument<string?>("name", $"One of {string.Join(", ", Reproduction.Names)}. Default: all of them.", ArgumentArity.ZeroOrOne);
        _out = ReportFlag();
        _seed = new(Command, "--seed", "number", "The seed of the samples. The problems stay the same. Default: 0.");
        (_threads, _json) = (ThreadsFlag(), JsonSwitch());
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? folder = Destination(_out, parsed, isFolder: true);
        Reproduction reproduction = Reproduction.Run(parsed.GetValue(_name), _seed.Seed(parsed), _threads.Count(parsed), terminal, cancellation);
        if (parsed.GetValue(_json))
        {
            terminal.Json(reproduction.WriteJson);
        }
        else
        {
            terminal.Line("Final parameter errors as mean ± standard deviation, with the paper's figure below each.");
            foreach (ReproductionSection section in reproduction.Sections)
            {
                terminal.Line($"\n{section.Title}\n");
                terminal.Table(section.Table.Select(row => row.AsEnumerable()));
                terminal.Line("\n" + string.Join('\n', section.Claims));
            }
        }

        RunOutput.Save(terminal, folder, reproduction.Save);
        return Tool.Done;
    }
}
