using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RGtd.Generators.Rules;

/// <summary>What tells a rule from another of the same name. Comments and layout do not count.</summary>
/// <param name="Whole">The SHA-256 of its source, of the methods it calls, and of what they take from outside.</param>
/// <param name="OfTextAlone">The same without what comes from outside, which is what release 1.1 stored.</param>
internal sealed record RuleHashes(string Whole, string OfTextAlone)
{
    /// <param name="called">The methods that its step runs, in the order in which they were read.</param>
    public static RuleHashes Of(INamedTypeSymbol rule, IEnumerable<SyntaxNode> called, Compilation compilation)
    {
        SyntaxNode[] sources = [.. rule.DeclaringSyntaxReferences.Select(part => part.GetSyntax()), .. called];
        IEnumerable<SyntaxToken> tokens = sources.SelectMany(source => source.DescendantTokens());
        string text = string.Join(" ", tokens.Select(token => token.Text));

        IEnumerable<string> outside = sources.Distinct().SelectMany(source => OutsideFacts(source, rule, compilation));
        return new(Hash(text + string.Concat(outside)), Hash(text));
    }

    /// <summary>What each name stands for, where the text alone does not tell.</summary>
    private static IEnumerable<string> OutsideFacts(SyntaxNode source, INamedTypeSymbol rule, Compilation compilation)
    {
        SemanticModel model = compilation.GetSemanticModel(source.SyntaxTree);
        foreach (IdentifierNameSyntax name in source.DescendantNodes().OfType<IdentifierNameSyntax>())
        {
            ISymbol? symbol = model.GetSymbolInfo(name).Symbol;
            if (symbol is IFieldSymbol { HasConstantValue: true } constant && IsUsersOwnAndOutside(constant, rule))
            {
                yield return $"\n{name} = {Spell(constant.ConstantValue)}";
            }
            else if (symbol is ITypeSymbol { SpecialType: not SpecialType.None } type && model.GetAliasInfo(name) is { })
            {
                yield return $"\n{name} = {type.Name}";
            }
        }
    }

    /// <summary>The constants of .NET and of RGtd never change.</summary>
    private static bool IsUsersOwnAndOutside(IFieldSymbol constant, INamedTypeSymbol rule)
    {
        for (INamedTypeSymbol? type = constant.ContainingType; type is not null; type = type.ContainingType)
        {
            if (SymbolEqualityComparer.Default.Equals(type, rule))
            {
                return false;
            }
        }

        string assembly = constant.ContainingAssembly.Name;
        return assembly != "RGtd" && !assembly.StartsWith("System.", StringComparison.Ordinal);
    }

    /// <summary>Bits, since runtimes print a double differently, and the compiler runs on several.</summary>
    private static string Spell(object? value) => value is double or float
        ? BitConverter.DoubleToInt64Bits(Convert.ToDouble(value, CultureInfo.InvariantCulture))
            .ToString("x16", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture);

    private static string Hash(string text)
    {
        using SHA256 sha = SHA256.Create();
        byte[] hash = sha.ComputeHash(Encoding.UTF8.GetBytes(text));
        return string.Concat(hash.Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
