"""The charts of stored records. The templates in inventory/charts/ draw them as SVG."""
