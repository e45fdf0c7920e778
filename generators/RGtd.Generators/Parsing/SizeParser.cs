using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RGtd.Generators.Parsing;

/// <summary>Reads <c>[assembly: GtdKernels]</c>, and judges feature counts.</summary>
internal static class SizeParser
{
    // Past this, weights no longer fit in registers or the first-level cache, and unrolling gains nothing.
    private const int LargestUnrolled = 64;
    private const int Largest = 1 << 20;
    private const int LargestSparse = 1 << 26;

    public static Declaration Parse(GeneratorAttributeSyntaxContext target)
    {
        List<int> sizes = [];
        List<Finding> findings = [];
        foreach (AttributeData attribute in target.Attributes)
        {
            if (attribute.ConstructorArguments.FirstOrDefault() is not { Kind: TypedConstantKind.Array, IsNull: false } counts
                || attribute.ApplicationSyntaxReference?.GetSyntax() is not AttributeSyntax syntax)
            {
                continue;
            }

            for (int i = 0; i < counts.Values.Length; i++)
            {
                SyntaxNode place = syntax.ArgumentList?.Arguments.Count == counts.Values.Length ? syntax.ArgumentList.Arguments[i] : syntax;
                Judge(counts.Values[i].Value as int?, place.GetLocation(), sizes, findings);
            }
        }

        return new(null, new(sizes), new(findings));
    }

    /// <summary>The same where only some features are active. The sweeps are then over those.</summary>
    public static void JudgeSparse(int? count, int active, Location location, List<int> sizes, List<Finding> findings)
    {
        if (count is not (>= 1 and <= LargestSparse))
        {
            findings.Add(Finding.At(location, Catalogue.BadFeatureCount, (object?)count ?? "missing", LargestSparse));
        }

        sizes.AddRange(active <= LargestUnrolled ? [active] : []);
    }

    /// <summary>Adds the count to the sizes to generate, or a finding that says why not.</summary>
    public static void Judge(int? count, Location location, List<int> sizes, List<Finding> findings)
    {
        if (count is not (>= 1 and <= Largest))
        {
            findings.Add(Finding.At(location, Catalogue.BadFeatureCount, (object?)count ?? "missing", Largest));
        }
        else if (count > LargestUnrolled)
        {
            findings.Add(Finding.At(location, Catalogue.TooLarge, count, LargestUnrolled));
        }
        else
        {
            sizes.Add(count.Value);
        }
    }
}
