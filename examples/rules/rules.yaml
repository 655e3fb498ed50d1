# The first rule that matches decides.
rules:
  - name: gold
    when: total > 100 && customer?.tier === "gold"
    discount: Math.min(total * 0.1, 50)
    message: Thanks for spending ${{ total }} with us

  - name: bulk
    when: |
      // Gift cards never count.
      items.some(item => item.qty >= bulk && !item.sku.startsWith("gift-"))
    discount: 5
    message: For ${{ bulk }} or more of one item
