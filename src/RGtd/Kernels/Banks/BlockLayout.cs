namespace RGtd.Kernels;

/// <summary>
/// Where a block of learners keeps what, counted in vectors: the setting's terms, the scalars, and then one vector of
/// the rule after another, with the shared ones last. <see cref="IOwnPart{T}"/> relies on this.
/// </summary>
/// <param name="Starts">For each of the rule's vectors, the place of its first feature.</param>
/// <param name="Length">The length of a block. A vector that starts past it is kept elsewhere.</param>
internal sealed record BlockLayout(int Terms, int[] Starts, int Length)
{
    /// <param name="algorithm">Any of the block's algorithms.</param>
    /// <param name="count">The length of a sweep.</param>
    /// <param name="keepsShared">Whether the block has the shared vectors itself.</param>
    public static BlockLayout Of(Algorithm algorithm, int count, bool keepsShared = true)
    {
        RuleVariant variant = algorithm.Variant;
        int terms = variant.TermsOf(algorithm).Length;
        int header = terms + variant.Scalars.Count;
        RuleField[] inOrder = [.. variant.Vectors.OrderBy(vector => vector.IsShared)];
        int[] starts = [.. variant.Vectors.Select(vector => header + (Array.IndexOf(inOrder, vector) * count))];
        int kept = variant.Vectors.Count - (keepsShared ? 0 : variant.SharedVectors);
        return new(terms, starts, checked(header + (kept * count)));
    }

    public int Element(int vector, int feature) => Starts[vector] + feature;
}
