using System.Text.Json;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Reads a finite problem from JSON, from Gymnasium's env.P as JSON, or from a CSV edge list.</summary>
public static class ProblemFile
{
    /// <summary>Whether a file holds a problem. If it does not, it may be a log.</summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is of no known format.</exception>
    public static bool IsProblem(string path)
    {
        if (InputFile.MayBePipe(path) || (!PackedFiles.AreInUse && Directory.Exists(path)))
        {
            return false;
        }

        using var file = new InputFile(path);
        return JsonOutline.IsProblem(file) || EdgeList.Recognizes(file);
    }

    /// <summary>Reads and checks a problem, with the arrays that it points to.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">
    /// The problem is malformed, inconsistent or too large. The message says where.
    /// </exception>
    public static FiniteProblem Load(string path, ProblemOptions? options = null) =>
        Load(path, options ?? new(), out _);

    /// <summary>The same, with the definition that the files gave.</summary>
    internal static FiniteProblem Load(string path, ProblemOptions options, out ProblemDefinition definition)
    {
        using var file = new InputFile(path);
        try
        {
            definition = Define(file, options);
            return new(definition);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"{path}: {error.Message.Split(" (Parameter '")[0]}", error);
        }
    }

    private static ProblemDefinition Define(InputFile file, ProblemOptions options)
    {
        if (file.Kind == FileKind.Json || JsonOutline.IsProblem(file))
        {
            using JsonDocument document = JsonInput.ParseWhole(file);
            return new ProblemReader(file, new(file, document.RootElement), options).Read();
        }

        if (!EdgeList.Recognizes(file))
        {
            throw file.Error("a problem is a JSON file, or a CSV edge list with the columns "
                + "idstatefrom, idaction, idstateto, probability and reward.");
        }

        return new ProblemReader(file, new(file), options).Read();
    }
}
