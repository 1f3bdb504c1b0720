package com.example.shop.backoffice;

import com.example.shop.catalog.Product;
import com.example.shop.catalog.ProductRepository;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.ObjectPool;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.springframework.stereotype.Service;

/** Correct: the writers are reused, and Commons Pool lends each to one request at a time. */
@Service
class PriceList {
    private final ObjectPool<CsvWriter> writers = new GenericObjectPool<>(new WriterFactory());
    private final ProductRepository products;

    PriceList(ProductRepository products) {
        this.products = products;
    }

    private static class CsvWriter {
        final StringBuilder text = new StringBuilder();
        int rows;

        void row(String name, int cents) {
            text.append(++rows)
                    .append(',')
                    .append(name)
                    .append(',')
                    .append(cents)
                    .append('\n');
        }
    }

    private static class WriterFactory extends BasePooledObjectFactory<CsvWriter> {
        @Override
        public CsvWriter create() {
            return new CsvWriter();
        }

        @Override
        public PooledObject<CsvWriter> wrap(CsvWriter writer) {
            return new DefaultPooledObject<>(writer);
        }
    }

    String asCsv() throws Exception {
        CsvWriter writer = writers.borrowObject();
        try {
            writer.text.setLength(0);
            writer.rows = 0;
            for (Product product : products.findAll()) {
                writer.row(product.getName(), product.getCents());
            }
            return writer.text.toString();
        } finally {
            writers.returnObject(writer);
        }
    }
}
