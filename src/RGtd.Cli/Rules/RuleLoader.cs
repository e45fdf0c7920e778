using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Security.Cryptography;
using System.Text;
using RGtd.Kernels;

namespace RGtd.Cli;

/// <summary>A file of rules or with a problem, as the user named it.</summary>
internal sealed record RuleSource(string Path, string Text)
{
    public string Hash => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)));
}

/// <summary>
/// Loads the rules and problems of source files. What has been compiled before comes from a cache, by its content.
/// </summary>
internal static class RuleLoader
{
    private const int LongestSource = 1 << 20;

    private static string CacheFolder => Environment.GetEnvironmentVariable("RGTD_CACHE") is { Length: > 0 } folder
        ? folder
        : Path.Combine(DataFolder, "rgtd", "rules");

    private static string DataFolder => Environment.GetFolderPath(
        Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);

    /// <returns>The names of all the user's rules so far.</returns>
    public static string[] Load(RuleSource[] files)
    {
        bool hasNothing = files.Length > 0 && ProblemsIn(files).Length == 0 && !RuleRegistry.Added.Any();
        return hasNothing
            ? throw new InvalidDataException(
                $"{files[0].Path}: there is no rule in it. Mark a partial struct with [GtdRule(\"name\")].")
            : [.. RuleRegistry.Added.Select(rule => rule.Name).Distinct()];
    }

    /// <summary>The one problem of a file. Its rules are loaded too.</summary>
    public static Simulator LoadSimulator(RuleSource file)
    {
        Type[] problems = ProblemsIn([file]);
        if (problems is [{ ContainsGenericParameters: false } problem]
            && problem.GetMethod("CreateSimulator") is { } create)
        {
            return (Simulator)create.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null)!;
        }

        string found = problems.Length == 0 ? "none" : string.Join(" and ", problems.Select(type => type.Name));
        throw new InvalidDataException(
            $"{file.Path} needs one [GtdProblem] type with Start and Step and no type parameter, and has {found}.");
    }

    /// <summary>Loads some files as one assembly, and gives its problems.</summary>
    private static Type[] ProblemsIn(RuleSource[] files)
    {
        RuleSource[] sources = [.. files.DistinctBy(source => source.Text)];
        string cached = Path.Combine(CacheFolder, KeyOf(sources));
        byte[] image = FromCache(cached) ?? Store(cached, RuleCompiler.Compile(sources));

        // The generated code registers each rule when its module starts.
        Assembly assembly = new AssemblyLoadContext("rules").LoadFromStream(new MemoryStream(image));
        RuntimeHelpers.RunModuleConstructor(assembly.ManifestModule.ModuleHandle);
        return Array.FindAll(assembly.GetTypes(), type => type.IsDefined(typeof(GtdProblemAttribute)));
    }

    public static RuleSource Read(string path, InputFiles files)
    {
        using InputFile file = files.Open(path);
        string text = new TextInput(file).ReadUpTo(LongestSource + 1);
        return text.Length <= LongestSource
            ? new(path, text)
            : throw file.Error(Invariant($"a file of rules can have at most {LongestSource:N0} characters."));
    }

    /// <summary>The image also depends on the runtime, on the library that it calls, and on the generator.</summary>
    private static string KeyOf(RuleSource[] sources)
    {
        Assembly[] makers = [typeof(object).Assembly, typeof(Algorithm).Assembly, Assembly.Load("RGtd.Generators")];
        IEnumerable<string> parts = makers.Select(maker => $"{maker.ManifestModule.ModuleVersionId}")
            .Concat(sources.Select(source => source.Text));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
    }

    /// <summary>An entry is the image's hash and then the image. Null if it is absent or damaged.</summary>
    private static byte[]? FromCache(string path)
    {
        try
        {
            byte[] entry = Path.IsPathRooted(path) ? File.ReadAllBytes(path) : [];
            byte[] image = [.. entry.Skip(SHA256.HashSizeInBytes)];
            return entry.AsSpan().StartsWith(SHA256.HashData(image)) ? image : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static byte[] Store(string path, byte[] image)
    {
        try
        {
            // Without a home folder the path is relative, and code is never cached beside the user's data.
            if (Path.IsPathRooted(path))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                AtomicFile.Write(path, file => file.Write([.. SHA256.HashData(image), .. image]));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The rules run all the same, and are compiled again next time.
        }

        return image;
    }
}
