namespace RGtd.Data;

/// <summary>What an edge list lacks, or what to put in place of a problem file's own.</summary>
public sealed record ProblemOptions : InputOptions
{
    /// <summary>The discount γ. An edge list needs it.</summary>
    public double? Discount { get; init; }
}

/// <summary>Reads a finite problem from JSON, from Gymnasium's env.P as JSON, or from a CSV edge list.</summary>
public static class ProblemFile
{
    /// <summary>Whether a file holds a problem. If it does not, it may be a log.</summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is of no known format.</exception>
    public static bool IsProblem(string path)
    {
        using InputFile file = InputFiles.OnDisk.Open(path);
        return IsProblem(file);
    }

    /// <summary>Reads and checks a problem, with the arrays that it points to.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">
    /// The problem is malformed, inconsistent or too large. The message says where.
    /// </exception>
    public static FiniteProblem Load(string path, ProblemOptions? options = null)
    {
        options ??= new();
        using InputFile file = options.Files.Open(path);
        return Load(file, options, out _);
    }

    internal static bool IsProblem(InputFile file) => JsonOutline.IsProblem(file) || EdgeList.Recognizes(file);

    /// <summary>The same, with the definition that the files gave.</summary>
    internal static FiniteProblem Load(InputFile file, ProblemOptions options, out ProblemDefinition definition)
    {
        Audits.CheckCodes(options.Accepted);
        try
        {
            definition = Define(file, options);
            return new(definition);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"{file.Name}: {error.Message.Split(" (Parameter '")[0]}", error);
        }
    }

    private static ProblemDefinition Define(InputFile file, ProblemOptions options)
    {
        if (file.Kind == FileKind.Json || JsonOutline.IsProblem(file))
        {
            using JsonDocument document = JsonInput.ParseWhole(file);
            return new ProblemReader(file, ProblemKeys.Read(file, document.RootElement, options), options).Read();
        }

        if (!EdgeList.Recognizes(file))
        {
            throw file.Error("a problem is a JSON file, or a CSV edge list with the columns "
                + "idstatefrom, idaction, idstateto, probability and reward.");
        }

        return new ProblemReader(file, new(file, options), options).Read();
    }
}
