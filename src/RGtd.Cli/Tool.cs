namespace RGtd.Cli;

/// <summary>The root command, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Tool
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Diverged = 3;
    public const int Interrupted = 130;

    /// <summary>A word that begins with @ is no file of further words.</summary>
    public static ParserConfiguration Parsing => new() { ResponseFileTokenReplacer = null };

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        bool asJson = args.Contains("--json");
        Command root = CreateRoot(terminal, asJson);
        ParseResult result = root.Parse(args.Length == 0 ? ["--help"] : args, Parsing);
        if (result.Errors.Count > 0)
        {
            Command command = result.CommandResult.Command;
            string help = command == root ? "rgtd --help" : $"rgtd {command.Name} --help";
            string errors = string.Join(' ', result.Errors.Select(error => error.Message).Distinct());
            return Refuse(Refusal.OfUsage(errors), terminal, asJson, hint: $"\nSee '{help}'.");
        }

        int code = await result.InvokeAsync(new() { Output = terminal.Out, EnableDefaultExceptionHandler = false });
        return args.Length == 0 ? BadInput : code;
    }

    private static Command CreateRoot(Terminal terminal, bool asJson)
    {
        const string Purpose = "Off-policy policy evaluation with linear features: R-GTD, GTD2 and their relatives.";
        var root = new Command("rgtd", Purpose)
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
        };
        // Making a verb adds its flags. It gives what then runs the command, and returns the exit code.
        void Add(string name, string purpose, Func<FlagSet, Func<CancellationToken, int>> create)
        {
            var command = new Command(name, purpose);
            var flags = new FlagSet(command);
            Func<CancellationToken, int> run = create(flags);

            // Only an asynchronous action gets a token that an interrupt cancels.
            command.SetAction((parsed, cancellation) =>
            {
                flags.Parsed = parsed;
                return Task.Run(() => Guarded(() => run(cancellation), terminal, asJson), CancellationToken.None);
            });
            root.Add(command);
        }

        Add("rank", RankVerb.Purpose, flags => new RankVerb(flags, terminal).Run);
        Add("solve", SolveVerb.Purpose, flags => new SolveVerb(flags, new(flags, SolveVerb.GammaUse), terminal).Run);
        Add("learn", LearnVerb.Purpose, flags => new LearnVerb(flags, new(flags, LearnVerb.GammaUse), terminal).Run);
        Add("run", RunVerb.Purpose, flags => new RunVerb(flags, terminal).Run);
        Add("merge", MergeVerb.Purpose, flags => new MergeVerb(flags, terminal).Run);
        Add("sample", SampleVerb.Purpose, flags => new SampleVerb(flags, terminal).Run);
        Add("reproduce", ReproduceVerb.Purpose, flags => new ReproduceVerb(flags, terminal).Run);
        return root;
    }

    public static bool IsBadInput(Exception error) => Refusal.Of(error).ExitCode == BadInput;

    private static int Guarded(Func<int> run, Terminal terminal, bool asJson)
    {
        try
        {
            using InputGuard guard = InputGuard.Begin();
            Kernels.RuleRegistry.BeginScope();
            return run();
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Interrupted. No file was changed.");
            return Interrupted;
        }
        catch (Exception error)
        {
            return Refuse(Refusal.Of(error), terminal, asJson);
        }
    }

    private static int Refuse(Refusal refusal, Terminal terminal, bool asJson, string hint = "")
    {
        terminal.Note($"error: {refusal.Message}{hint}");

        // A result that could be printed but not saved stays the one object of the output.
        if (asJson && !terminal.HasPrintedJson)
        {
            JsonMap? columns = refusal.Columns is { } guess ? JsonMap.Of(guess) : null;
            var error = new JsonMap { ["code"] = refusal.Code, ["message"] = refusal.Message, ["columns"] = columns };
            terminal.Json(new() { ["error"] = error });
        }

        return refusal.ExitCode;
    }
}
